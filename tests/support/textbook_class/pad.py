"""The pad on which a student works one question, and the register of workings.

A working is a function of a pad `s`. It reads a printed number as `s.sigma_3`, in its printed unit
(`H[1]` is `s.H_1`), and writes each step with `s(name, value)`. A step that has the name of a
part's quantity is the answer to that part.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field

# The figures that are carried from step to step, and the figures that are typed.
HABITS = {"three": (3, 3), "four": (4, 4), "carried": (None, 3), "exact": (None, 12)}
CONSTANTS = ("gamma_w", "rho_w")
HALF_UP = 1 + 1e-13  # a student rounds 102.5 to 103, where Python rounds to even
RADIANS = "calculator in radians"


@dataclass(frozen=True)
class Working:
    work: Callable
    easy: Callable | None  # answers to all the parts that hang together with no real work
    agreement: float  # how near the key it comes when nothing is rounded


WORKINGS = {}


def working(easy=None, agreement=0.001):
    """Register a function as the working of the problem that it is named after."""

    def register(work):
        WORKINGS[work.__name__.replace("_", "-")] = Working(work, easy, agreement)
        return work

    return register


def plain(quantity):
    return quantity.replace("[", "_").replace("]", "")


def to_figures(value, figures):
    return float(f"{value * HALF_UP:.{figures}g}")


@dataclass(frozen=True)
class Plan:
    """All that decides what one student writes for one question."""

    seed: float  # picks the routes
    habit: str
    belief: str | None = None
    slips: dict = field(default_factory=dict)  # step: what becomes of its value
    miscopied: dict = field(default_factory=dict)  # given: what becomes of its value


class Pad:
    def __init__(self, given, plan):
        self.given = {plain(name): float(text.split()[0]) for name, text in given.items()}
        self.plan = plan
        self.steps = {}  # as they are written down, in order
        self.angles = set()
        self.choices = {}
        self.routes = []
        self.read = {}
        self.temptations = {}

    def __getattr__(self, name):
        if name not in self.given:
            raise AttributeError(f"the paper does not print {name}")
        value = self.given[name]
        if name == "gamma_w" and self.thinks("γw = 10"):
            return 10.0
        if name in self.plan.miscopied:
            value = self.plan.miscopied[name](value)
        self.read[name] = value
        return value

    def __call__(self, name, value):
        """Write a step down, and return the number that the student goes on with."""
        assert name not in self.steps, f"{name} is written twice"
        if not math.isfinite(value):
            raise ValueError(name)
        carried, typed = HABITS[self.plan.habit]
        in_tenths = name in self.angles and self.plan.habit != "exact"
        written = round(value * HALF_UP, 1) if in_tenths else to_figures(value, typed)
        if name in self.plan.slips:
            slipped = self.plan.slips[name](written)
            value = written = (
                round(slipped * HALF_UP, 1) if in_tenths else to_figures(slipped, typed)
            )
        self.steps[name] = written
        return written if carried else value

    def angle(self, name, degrees):
        if self.plan.belief != RADIANS:
            self.angles.add(name)
        return self(name, degrees)

    def decide(self, name, yes):
        """Answer a choice whose options are no, then yes."""
        self.choices[name] = "B" if yes else "A"

    def by(self, *routes):
        """Pick one of several sound routes, the same one whenever the plan is worked."""
        route = random.Random(f"{self.plan.seed}{routes}").choice(routes)
        if route not in self.routes:
            self.routes.append(route)
        return route

    def thinks(self, belief):
        """Whether the student holds this misconception. Asking records that it can be held."""
        self.temptations[belief] = True
        return belief == self.plan.belief

    def _radians_per_unit(self):
        return 1 if self.thinks(RADIANS) else math.pi / 180

    def sin(self, angle):
        return math.sin(angle * self._radians_per_unit())

    def cos(self, angle):
        return math.cos(angle * self._radians_per_unit())

    def tan(self, angle):
        return math.tan(angle * self._radians_per_unit())

    def asin(self, ratio):
        return math.asin(ratio) / self._radians_per_unit()

    def atan(self, ratio):
        return math.atan(ratio) / self._radians_per_unit()

    def log10(self, ratio):
        return math.log(ratio) if self.thinks("ln for log") else math.log10(ratio)

    def circle(self, diameter):
        return math.pi * diameter**2 / (1 if self.thinks("diameter as radius") else 4)
