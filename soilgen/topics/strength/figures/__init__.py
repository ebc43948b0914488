"""The figures of the strength tests."""

from functools import partial

from soilgen.drawing.declarations import Construction, Illustration
from soilgen.topics.strength.figures.apparatus import shear_box, specimen, vane
from soilgen.topics.strength.figures.failure_circles import failure_circles, one_envelope
from soilgen.topics.strength.figures.stress_strain import shear_curve
from soilgen.topics.strength.laboratory.envelopes import SHEAR_BOX, TRIAXIAL_CELL
from soilgen.topics.strength.laboratory.stress_strain import STRESS_STRAIN
from soilgen.topics.strength.relations.direct_shear import DIRECT_SHEAR
from soilgen.topics.strength.relations.triaxial import TRIAXIAL
from soilgen.topics.strength.relations.undrained import UNCONFINED, VANE

_PAPER = partial(failure_circles, blank=True)
_APART = [partial(one_envelope, effective=each) for each in (False, True)]

FIGURES = [
    Illustration(DIRECT_SHEAR, shear_box, [failure_circles], _PAPER),
    Illustration(TRIAXIAL, specimen, [failure_circles], _PAPER, apart=_APART),
    Illustration(UNCONFINED, specimen, [failure_circles], _PAPER),
    Illustration(VANE, vane),
]
CONSTRUCTIONS = [
    *(
        Construction(test, lambda _, scene, blank: failure_circles(scene, blank))
        for test in (SHEAR_BOX, TRIAXIAL_CELL)
    ),
    Construction(
        STRESS_STRAIN, shear_curve, {name: name for name in ("E_i", "E_50", "sigma_d_ult")}
    ),
]
