"""How well, and how fast, simulated solutions are checked: python benchmarks/checking.py"""

import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))

from simulated_solutions import checked, is_caught, is_named, simulated

PER_PROBLEM, SEED = 4, 7

for style in ("exact", "rounded", "skipped", "slipped", "mistaken"):
    with tempfile.TemporaryDirectory() as folder:
        pairs = list(checked(list(simulated(style, PER_PROBLEM, SEED)), Path(folder)))
    if style not in ("slipped", "mistaken"):
        print(
            f"{style}: {sum(r['status'] == 'sound' for _, r in pairs)} of {len(pairs)} pass clean"
        )
        continue
    declared = [pair for pair in pairs if pair[0].mistake]
    print(f"{style}: {sum(is_caught(*pair) for pair in pairs)} of {len(pairs)} caught and carried")
    if declared:
        print(f"  {sum(is_named(*pair) for pair in declared)} of {len(declared)} mistakes named")

with tempfile.TemporaryDirectory() as folder:
    mixed = [
        *islice(simulated("rounded", 1, SEED), 68),
        *islice(simulated("mistaken", 1, SEED), 32),
    ]
    for number, solution in enumerate(mixed):
        Path(folder, f"{number}.toml").write_text(solution.text, encoding="utf-8")
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "soilgen", "check", folder], capture_output=True, check=False
    )
    print(
        f"{len(mixed)} solutions, 32 with a mistake, in a new process: "
        f"{time.perf_counter() - start:.1f} s"
    )
