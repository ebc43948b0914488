"""What the marks come to for each kind of student, and which of them are unfair."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from .students import is_off


def is_paid(mark):
    return mark["marks"] >= mark["out_of"]


def is_held(mark):
    return mark["verdict"] == "review"


# Each measure of a case is its amount, and what that is out of.
def full_marks(case):
    return {"full marks": (all(map(is_paid, case.marked)), 1)}


def charges(case):
    """A question is `held for review` if it is charged twice only by counting the held parts."""
    short = [mark for mark in case.marked if not is_paid(mark)]
    twice = sum(not is_held(mark) for mark in short) >= 2
    return {
        "charged twice": (twice, 1),
        "held for review": (len(short) >= 2 and not twice, 1),
        "cause named": (any(mark["mistake"] for mark in case.marked), 1),
    }


def earnings(case):
    """Luck is an answer within the tolerance of the key, which no marker can refuse."""
    out_of = sum(mark["out_of"] for mark in case.marked)
    earned = sum(mark["marks"] for mark in case.marked)
    parts = zip(case.question["parts"], case.attempt.answers, case.marked, strict=True)
    lucky = sum(mark["marks"] for part, answer, mark in parts if not is_off(part, answer))
    return {
        "marks earned": (earned, out_of),
        "not by luck": (earned - lucky, out_of),
        "held for review": (sum(mark["out_of"] for mark in filter(is_held, case.marked)), out_of),
    }


def blame(case):
    mark = case.marked[case.attempt.target]
    return {
        "cause or unit blamed": (bool(mark["mistake"]) or mark["verdict"] == "partial", 1),
        "paid in full": (is_paid(mark), 1),
    }


def second_slip(case):
    mark = case.marked[case.attempt.target]
    return {"second slip paid": (is_paid(mark), 1), "held for review": (is_held(mark), 1)}


MEASURES = {
    "right": full_marks,
    "slipped step": charges,
    "miscopied given": charges,
    "misconception": charges,
    "one constant": earnings,
    "round numbers": earnings,
    "copied givens": earnings,
    "trivial answers": earnings,
    "near miss": blame,
    "two slips": second_slip,
}
UNFAIR = (
    "charged twice",
    "not by luck",
    "cause or unit blamed",
    "paid in full",
    "second slip paid",
)


@dataclass
class Tally:
    questions: Counter = field(default_factory=Counter)  # kind: how many
    shares: dict = field(default_factory=dict)  # kind: {measure: share}
    names: dict = field(default_factory=dict)  # misconception: Counter of the names given, or None
    unfair: dict = field(default_factory=dict)  # kind: cases


def tally(cases):
    result, amounts, totals = Tally(), defaultdict(Counter), defaultdict(Counter)
    for case in cases:
        result.questions[case.kind] += 1
        measures = MEASURES[case.kind](case)
        for name, (amount, out_of) in measures.items():
            amounts[case.kind][name] += amount
            totals[case.kind][name] += out_of
        found = {name for name, (amount, _) in measures.items() if amount}
        if found.intersection(UNFAIR) or (case.kind == "right" and not found):
            result.unfair.setdefault(case.kind, []).append(case)
        if case.kind == "misconception":
            names = sorted({mark["mistake"] for mark in case.marked if mark["mistake"]})
            result.names.setdefault(case.attempt.detail, Counter()).update(names or [None])
    for kind, measures in amounts.items():
        result.shares[kind] = {name: n / totals[kind][name] for name, n in measures.items()}
    return result


def report(result, cases=0):
    """The tables, and so many unfair cases of each kind, from the worst problems in turn."""
    lines = [f"{'The student':<17}Questions"]
    for kind, shares in result.shares.items():
        cells = "".join(f"{share:>9.2%} {name:<20}" for name, share in shares.items())
        lines.append(f"{kind:<17}{result.questions[kind]:>9}{cells}".rstrip())
    lines += ["", f"{'The misconception':<42}The names given"]
    for belief, names in sorted(result.names.items()):
        given = ", ".join(f"{name or '(none)'} {n}" for name, n in names.most_common())
        lines.append(f"{belief:<42}{given}")
    for kind, unfair in result.unfair.items():
        problems = Counter(case.problem for case in unfair)
        commonest = ", ".join(f"{problem} {n}" for problem, n in problems.most_common(8))
        lines += ["", f"Unfair, {kind}: {len(unfair)}. Most in {commonest}"]
        turns, seen = [], Counter()
        for case in unfair:
            turns.append((seen[case.problem], -problems[case.problem]))
            seen[case.problem] += 1
        for i in sorted(range(len(unfair)), key=turns.__getitem__)[:cases]:
            lines += ["", str(unfair[i])]
    return "\n".join(lines)
