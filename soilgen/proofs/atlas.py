"""Which worlds belong to each model: for proving its relations, and for judging a formula."""

from collections.abc import Collection

from soilgen.errors import SoilgenError
from soilgen.proofs import clay_layer, equilibrium, links, overburden, phase_diagram, tangency
from soilgen.proofs.world import World
from soilgen.relations.catalogue import all_relations
from soilgen.relations.declarations import Model, Relation
from soilgen.relations.names import split_index


def _worlds(model: str) -> list[World]:
    """The first that covers a relation is the one that it is proved in."""
    if model == "profile":
        grounds = (overburden.grounds((1, 2, 3)[:count]) for count in (1, 2, 3))
        return [overburden.SUBMERGED, *(world for worlds in grounds for world in worlds)]
    return {
        "phase": [phase_diagram.SAMPLE],
        "compaction": [phase_diagram.SAMPLE],
        "earthwork": [phase_diagram.TWO_STATES],
        "stress": [equilibrium.COMPRESSED_ELEMENT],
        "direct_shear": [tangency.SQUARE_BOX, *tangency.FITS, *tangency.SHEAR_BOX.values()],
        "triaxial": [*tangency.FITS, *tangency.TRIAXIAL.values()],
        "unconfined": [tangency.UNCONFINED[False]],
        "vane": [tangency.BOTTOM_END, tangency.BOTH_ENDS],
        "skempton": [overburden.CELL],
        "embankment": [overburden.FILL],
        "settlement": [
            clay_layer.ANY_CURVE,
            *clay_layer.HISTORIES,
            clay_layer.REMOULDED,
            clay_layer.NORMAL,
        ],
        "consolidation": [*clay_layer.SLOPING.values(), *clay_layer.DRAINAGES, clay_layer.UNIFORM],
        "oedometer": [clay_layer.SPECIMEN],
    }.get(model, links.WORLDS if "+" in model else [])


def world_for(relation: Relation, used: Collection[str]) -> World | None:
    """Where to prove a relation: in the first model that has it, with as few premises as serve."""
    model = all_relations()[relation.name][1][0]
    if model.name == "stress" and set(used) <= equilibrium.ELEMENT.known:
        return equilibrium.ELEMENT
    return next((world for world in _worlds(model.name) if world.covers(relation.name)), None)


def worlds_for_formula(model: Model, used: Collection[str]) -> tuple[list[World], list[World]]:
    """The worlds in all of which an identity has to hold, and the further cases that there are.

    As in solving, what a formula names decides the envelope, the stress history and the defaults.
    """
    if "+" in model.name:
        raise SoilgenError(f"{model.name} is a chain. Name the one model that the formula is from.")
    bases = {split_index(name)[0] for name in used}
    envelope = (
        "effective"
        if any(base.endswith("_eff") for base in bases) and not _is_total(bases)
        else "total"
    )
    drained = bool(bases & {"delta_V", "u_0"})
    match model.name:
        case "stress":
            plain = bases <= equilibrium.ELEMENT.known
            return [equilibrium.ELEMENT if plain else equilibrium.COMPRESSED_ELEMENT], []
        case "direct_shear":
            return [tangency.SHEAR_BOX[envelope]], []
        case "triaxial":
            return [tangency.TRIAXIAL[envelope, drained]], []
        case "unconfined":
            return [tangency.UNCONFINED[drained]], []
        case "vane":
            return [tangency.BOTH_ENDS], [tangency.BOTTOM_END]
        case "profile":
            deepest = max(split_index(name)[1] or 0 for name in used)
            return overburden.grounds(tuple(range(1, deepest + 1)) or (None,)), []
        case "settlement" if bases & {"sigma_p", "OCR", "C_r"}:
            return clay_layer.HISTORIES, [clay_layer.NORMAL]
        case "settlement":
            return [clay_layer.NORMAL], [clay_layer.REMOULDED]
        case "consolidation" if bases & {"u_top", "u_base"}:
            return [clay_layer.SLOPING["trapezoidal", d] for d in ("single", "double")], list(
                clay_layer.SLOPING.values()
            )
        case "consolidation":
            return [clay_layer.UNIFORM], clay_layer.DRAINAGES
        case "earthwork" if not bases <= {
            split_index(n)[0] for n in phase_diagram.TWO_STATES.known
        }:
            return [phase_diagram.SAMPLE], []
    return _worlds(model.name), []


def _is_total(bases: set[str]) -> bool:
    return bool(bases & {"c", "phi"}) and not bases & {"c_eff", "phi_eff"}
