"""A step that is the same for each specimen is shown once, and its results go in a table."""

from collections.abc import Iterator, Sequence

from soilgen.formulas.tree import Tree
from soilgen.models.names import split_index
from soilgen.solver.planning.equations import renamed
from soilgen.solver.working.steps import Line

_FEWEST = 3
Columns = list[list[Line]]  # for each quantity, its line in each state


def without_repeats(
    lines: Sequence[Line], earlier: Sequence[Line] = ()
) -> Iterator[Line | Columns]:
    """A table follows its samples, and comes before the first line that draws on it."""
    own = {line.target for line in lines}
    groups = [g for g in _groups([*earlier, *lines]) if sum(k.target in own for k in g) > 1]
    tabled = {line.target for group in groups for line in group}
    waiting = [line for line in lines if line.target not in tabled]
    done: set[str] = set()
    while waiting or groups:
        columns: Columns = []
        for group in list(groups):
            if _inputs(group).isdisjoint(own - done):
                if columns and _states(group) != _states(columns[0]):
                    break
                groups.remove(group)
                columns.append(group)
                done |= {line.target for line in group}
                yield next(line for line in group if line.target in own)
        if columns:
            yield columns
        elif waiting:
            done.add(waiting[0].target)
            yield waiting.pop(0)
        else:  # they draw on one another
            yield from (line for line in lines if line.target not in done)
            return


def _groups(lines: Sequence[Line]) -> Columns:
    alike: dict[tuple[str, Tree], list[Line]] = {}
    for line in lines:
        base, state = split_index(line.target)
        if state is not None and line.formula is not None and line.layout is None:
            general = renamed(line.formula, lambda name: split_index(name)[0])
            alike.setdefault((base, general), []).append(line)
    return [
        sorted(group, key=lambda line: split_index(line.target)[1] or 0)
        for group in alike.values()
        if len(group) >= _FEWEST and _inputs(group).isdisjoint(line.target for line in group)
    ]


def _inputs(group: Sequence[Line]) -> set[str]:
    return {name for line in group if line.link for name in line.link.rule.inputs}


def _states(group: Sequence[Line]) -> list[int | None]:
    return [split_index(line.target)[1] for line in group]
