"""A simulated class that works from the printed papers by textbook routes.

It shares no formula with the solver, and meets soilgen only through `exam` and `grade`.
"""

from . import compaction, consolidation, permeability, pore_pressure, strength, stress
from .counts import Tally, report, tally
from .pad import WORKINGS
from .sitting import Case, disagreements, set_exam, sit

TOPICS = (compaction, consolidation, permeability, pore_pressure, strength, stress)

__all__ = ["WORKINGS", "Case", "Tally", "disagreements", "report", "set_exam", "sit", "tally"]
