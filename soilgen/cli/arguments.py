"""The words of a command line that give names their values."""

from collections.abc import Iterable
from contextlib import suppress

from soilgen.errors import SoilgenError, quoted


def pairs(words: Iterable[str]) -> dict[str, str]:
    """`NAME=VALUE` words. A shell splits `c=10 kPa`, so a word with no `=` joins the last."""
    found: dict[str, str] = {}
    name = ""
    for word in words:
        if "=" in word and not word.startswith("="):
            name, _, value = (piece.strip() for piece in word.partition("="))
            if name in found:
                raise SoilgenError(
                    f"{quoted(name)} is given twice. Keep one, or add an index: {name}[1]."
                )
            found[name] = value
        elif name and not word.startswith("="):
            found[name] += f" {word}"
        else:
            raise SoilgenError(
                f"{quoted(word)} is not NAME=VALUE. "
                "Write it with no space round the =, as in w=17%."
            )
    return found


def givens(model_name: str, words: list[str]) -> dict[str, str | None]:
    """As `pairs`, but a name by itself has no value. If it can be a unit, as in `M=5 t`, it is."""
    from soilgen.catalogue.models import model_named
    from soilgen.solver.question import quantity_of, read_name
    from soilgen.values.reading import read_value

    model = model_named(model_name)

    def is_name(word: str) -> bool:
        with suppress(SoilgenError):
            return "=" not in word and bool(read_name(model, word))
        return False

    def is_value(group: list[str]) -> bool:
        with suppress(SoilgenError):
            for name, text in pairs(group).items():
                quantity = quantity_of(model, read_name(model, name))
                read_value(text, quantity.kind, quantity.usual)
            return True
        return False

    groups: list[list[str]] = [[]]
    for word in words:
        if "=" in word:
            groups.append([])
        groups[-1].append(word)
    free: list[str] = []
    for group in groups:
        start = len(free)
        while group and is_name(group[-1]) and not is_value(group):
            free.insert(start, group.pop())
    found: dict[str, str | None] = {**pairs(word for group in groups for word in group)}
    for name in free:
        if name in found:
            raise SoilgenError(f"{quoted(name)} is given twice. Keep one, or add an index.")
        found[name] = None
    return found
