"""How fairly a class is marked that works from the printed papers by textbook routes."""

import argparse
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from textbook_class import WORKINGS, disagreements, report, set_exam, sit, tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", nargs="?", type=int, default=60)
    parser.add_argument("seed", nargs="?", type=int, default=1)
    parser.add_argument("--only", metavar="PROBLEM,...", type=lambda names: names.split(","))
    parser.add_argument("--cases", metavar="N", type=int, default=1, help="to show of each kind")
    parser.add_argument("--keep", metavar="DIR", help="set the exam here, or reuse the one here")
    args = parser.parse_args()
    if unknown := sorted(set(args.only or ()) - set(WORKINGS)):
        parser.error(f"there is no working for {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = set_exam(args.keep or Path(scratch) / "exam", args.students, args.seed, args.only)
        if faults := disagreements(folder, args.students, args.only):
            sys.exit("\n".join(["The workings disagree with the key:", *faults]))
        print(report(tally(sit(folder, args.seed, args.students, args.only)), args.cases))


if __name__ == "__main__":
    main()
