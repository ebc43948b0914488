"""Feed each parser damaged inputs. Arguments: [SECONDS for each] [FIRST SEED] [PARSER]...

An input is made from its seed alone, so `fuzz.py 0 SEED PARSER` repeats one, with its traceback.
"""

import faulthandler
import random
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from fuzz_targets import TARGETS, is_accepted

SLOW, HUNG = 20, 120  # seconds for one input: of the processor, and by the clock

seconds, first = float([*sys.argv, 60][1]), int([*sys.argv[2:], 0][0])
warnings.simplefilter("error", RuntimeWarning)
faults = {}
for name in sys.argv[3:] or TARGETS:
    outcomes, end = Counter(), time.monotonic() + seconds
    for seed in count(first):
        faulthandler.dump_traceback_later(HUNG, exit=True)
        start, fault = time.process_time(), None
        with tempfile.TemporaryDirectory() as folder:
            try:
                is_read = is_accepted(name, random.Random(seed), Path(folder))
                outcomes["read" if is_read else "refused"] += 1
            except Exception as error:
                if not seconds:
                    raise
                frames = traceback.extract_tb(error.__traceback__)
                own = [f for f in frames if "soilgen" in Path(f.filename).parts] or frames
                places = " > ".join(f"{Path(f.filename).stem}:{f.lineno}" for f in own[-3:])
                fault = (name, type(error).__name__, places), ascii(str(error))[:80]
        if time.process_time() - start > SLOW:
            fault = (name, "slow", str(seed)), ""
        if fault:
            outcomes["faults"] += 1
            if faults.setdefault(fault[0], seed) == seed:
                print(f"  seed {seed}:", *fault[0][1:], fault[1], flush=True)
        if time.monotonic() > end:
            break
    print(f"{name}: {seed - first + 1} inputs, {dict(outcomes)}", flush=True)
sys.exit(bool(faults))
