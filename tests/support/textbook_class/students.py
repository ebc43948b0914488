"""The kinds of student.

Each is a function of a question and a random generator. It returns an `Attempt`, or None if this
draw gives no student of the kind, as when a slip changes no answer.
"""

from dataclasses import dataclass, replace

from .pad import CONSTANTS, WORKINGS, Pad, Plan, plain, to_figures

CUSTOMARY = ("three", "four", "carried")
CONSTANT_ANSWERS = (0, 0.5, 1, 2, 10, 50, 100, 1000)
ROUND_ANSWERS = {
    "": (0.5, 1, 2),
    "%": (10, 50, 100),
    "deg": (30, 45, 60),
    "kPa": (50, 100, 200),
    "kN/m^3": (10, 15, 20),
    "g/cm^3": (1, 1.5, 2),
    "Mg/m^3": (1, 1.5, 2),
    "kg/m^3": (1000, 1500, 2000),
    "m/s": (1e-9, 1e-7),
}


@dataclass(frozen=True)
class Attempt:
    answers: list  # a number or a letter for each part
    detail: str = ""  # the habit, the misconception or the sort of slip
    step: str = ""  # where it went wrong, and how
    pad: Pad | None = None
    target: int | None = None  # the part that holds the near miss or the second slip


def work(question, plan):
    pad = Pad(question["given"], plan)
    WORKINGS[question["problem"]].work(pad)
    answers = [
        (pad.choices if "choices" in part else pad.steps)[plain(part["quantity"])]
        for part in question["parts"]
    ]
    return Attempt(answers, plan.habit, pad=pad)


def rework(question, attempt, **changes):
    """The same routes under a changed plan, or None where a calculator would show an error."""
    try:
        return work(question, replace(attempt.pad.plan, **changes))
    except (ArithmeticError, ValueError):
        return None


def distance(part, answer, value):
    """How far an answer is from a value, as a share of that value."""
    if isinstance(value, str) or value == 0:
        return 0 if answer == value else float("inf")
    gap = abs(answer - value)
    if part["quantity"] == "theta_p":  # a plane is the same after half a turn
        gap = min(gap % 180, -gap % 180)
    return gap / abs(value)


def is_off(part, answer):
    return distance(part, answer, part["value"]) > part.get("tolerance", 0)


def spoilt(question, before, after):
    """The parts that a change has moved, and left outside the tolerance."""
    if after is None:
        return []
    return [
        i
        for i, part in enumerate(question["parts"])
        if after.answers[i] != before.answers[i] and is_off(part, after.answers[i])
    ]


def swap_digits(value, place):
    mantissa, exponent = f"{abs(value):.5e}".split("e")
    digits = list(mantissa.replace(".", ""))
    digits[place], digits[place + 1] = digits[place + 1], digits[place]
    swapped = float(f"{digits[0]}.{''.join(digits[1:])}e{exponent}")
    return swapped if value > 0 else -swapped


def draw_slip(rng):
    sort = rng.choice(("5 to 30 %", "5 to 30 %", "swapped digits", "factor of 2", "factor of 10"))
    if sort == "swapped digits":
        place = rng.choice((0, 1))
        return sort, lambda value: swap_digits(value, place)
    sign = rng.choice((1, -1))
    factor = {"factor of 2": 2**sign, "factor of 10": 10**sign}.get(sort)
    factor = factor or 1 + sign * rng.uniform(0.05, 0.3)
    return sort, lambda value: to_figures(value * factor, 4)


def change(name, before, after):
    return f"{name}: {before[name]:g} written as {after[name]:g}"


def right(question, rng):
    return work(question, Plan(rng.random(), rng.choice(CUSTOMARY)))


def slipped_step(question, rng):
    sound = right(question, rng)
    name, (sort, slip) = rng.choice(list(sound.pad.steps)), draw_slip(rng)
    wrong = rework(question, sound, slips={name: slip})
    if not spoilt(question, sound, wrong):
        return None
    return replace(wrong, detail=sort, step=change(name, sound.pad.steps, wrong.pad.steps))


def miscopied_given(question, rng):
    sound = right(question, rng)
    name = rng.choice([name for name in sound.pad.read if name not in CONSTANTS])
    sort, slip = draw_slip(rng)
    wrong = rework(question, sound, miscopied={name: slip})
    if not spoilt(question, sound, wrong):
        return None
    return replace(wrong, detail=sort, step=change(name, sound.pad.read, wrong.pad.read))


def misconception(question, rng):
    sound = right(question, rng)
    belief = rng.choice(list(sound.pad.temptations))
    wrong = rework(question, sound, belief=belief)
    return replace(wrong, detail=belief) if spoilt(question, sound, wrong) else None


def constant(question, rng):
    number = rng.choice(CONSTANT_ANSWERS)
    answers = [rng.choice("AB") if "choices" in part else number for part in question["parts"]]
    return Attempt(answers, f"{number:g}")


def invented(question, rng, invent):
    """Invent every answer but those that follow in one line from the answers invented so far."""
    sound = right(question, rng)
    asked = {plain(part["quantity"]) for part in question["parts"] if "choices" not in part}
    parts = {plain(part["quantity"]): part for part in reversed(question["parts"])}
    attempt, slips, previous = sound, {}, None
    for name in sound.pad.steps:
        if name in asked:
            follows = previous in asked and attempt.pad.steps[name] != sound.pad.steps[name]
            if not follows:
                number = invent(parts[name])
                slips[name] = lambda _, number=number: number
                attempt = rework(question, sound, slips=dict(slips))
                if attempt is None:
                    return None
        previous = name
    return replace(attempt, detail="", step="invented: " + ", ".join(slips))


def round_numbers(question, rng):
    def invent(part):
        return rng.choice(ROUND_ANSWERS.get(part["unit"], (1, 10, 100, 1000)))

    return invented(question, rng, invent)


def copied_givens(question, rng):
    printed = [text.partition(" ") for text in question["given"].values()]

    def invent(part):
        alike = [entry for entry in printed if entry[2] == part["unit"]]
        return float(rng.choice(alike or printed)[0])

    return invented(question, rng, invent)


def trivial(question, rng):
    answers = WORKINGS[question["problem"]].easy(Pad(question["given"], Plan(0, "exact")))
    return Attempt([a if isinstance(a, str) else to_figures(a, 4) for a in answers])


def near_miss(question, rng):
    sound = work(question, Plan(rng.random(), "exact"))
    answers = [a if isinstance(a, str) else to_figures(a, 4) for a in sound.answers]
    target = rng.choice([i for i, a in enumerate(answers) if not isinstance(a, str)])
    part = question["parts"][target]
    miss = rng.choice((1, -1)) * rng.uniform(1.05, 3) * part["tolerance"]
    answers[target] = to_figures(part["value"] * (1 + miss), rng.choice((3, 4)))
    out = distance(part, answers[target], part["value"]) / part["tolerance"]
    if not 1.05 <= out <= 3:
        return None
    return Attempt(answers, step=f"{part['quantity']}: {out:.2f} tolerances out", target=target)


def two_slips(question, rng):
    """The second slip leaves its part off the key, and 5 % or more from what the first gives."""
    first = slipped_step(question, rng)
    if first is None:
        return None
    parts = question["parts"]
    name, (sort, slip) = rng.choice(list(first.pad.steps)), draw_slip(rng)
    if name in first.pad.plan.slips:
        return None
    second = rework(question, first, slips={**first.pad.plan.slips, name: slip})
    if second is None or second.answers == first.answers:
        return None
    target = next(i for i in range(len(parts)) if second.answers[i] != first.answers[i])
    part, answer = parts[target], second.answers[target]
    if (
        "choices" in part
        or target <= spoilt(question, rework(question, first, slips={}), first)[0]
        or not is_off(part, answer)
        or distance(part, answer, first.answers[target]) < max(0.05, 1.5 * part["tolerance"])
    ):
        return None
    step = f"{first.step}; then {change(name, first.pad.steps, second.pad.steps)}"
    return replace(second, detail=sort, step=step, target=target)


KINDS = {
    "right": right,
    "slipped step": slipped_step,
    "miscopied given": miscopied_given,
    "misconception": misconception,
    "one constant": constant,
    "round numbers": round_numbers,
    "copied givens": copied_givens,
    "trivial answers": trivial,
    "near miss": near_miss,
    "two slips": two_slips,
}
