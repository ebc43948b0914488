"""Joins models into a chain, from what each declares that it offers and can take.

The members are laid out one after another, each after the one that hosts it, and the first that
has a quantity owns it. Two members mean one thing by a name only if a link says so, or if it is a
constant. Otherwise the later one's is renamed after its model, as in `name_model`.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations

from sympy import Symbol

from soilgen.errors import UnknownName, listed
from soilgen.formulas.tree import names
from soilgen.models.declarations import (
    Across,
    Bound,
    Exists,
    Indices,
    Item,
    Model,
    Offer,
    Only,
    Option,
    Relation,
    Section,
    Take,
    names_in,
)
from soilgen.models.quantities import Quantity, Sheet

_LONGEST_SUBSCRIPT = 16  # that a key may hold


@dataclass(frozen=True, eq=False)
class _Link:
    giver: Model
    offer: Offer
    taker: Model
    take: Take

    @property
    def ends(self) -> tuple[Model, Model]:
        return self.giver, self.taker

    @property
    def common(self) -> set[str]:
        return {symbol.name for symbol in (*self.take.supply.quantities, *self.take.common)}


@dataclass(frozen=True)
class _Seat:
    """A link, seen as one member standing in the states of another."""

    link: _Link
    host: Model
    guest: Model
    indices: Indices


@dataclass(frozen=True)
class _Owned:
    owner: Model | _Link  # a link owns what stands in no member's own relations
    quantity: Quantity


Names = dict[Model, dict[str, str]]  # for each member, the chain's name for each of its own


def joinable_pairs(models: Sequence[Model]) -> list[tuple[Model, Model]]:
    return [pair for pair in combinations(models, 2) if _links(pair)]


def chain_of(members: Sequence[Model], among: Sequence[Model]) -> Model:
    """`members` are in the order of the course. `among` has those that a refusal may suggest."""
    links = _links(members)
    _check(members, links, among)
    named = _ordered(members, [link.ends[:: -1 if link.take.first else 1] for link in links])
    links.sort(key=lambda link: named.index(link.taker))
    seats = [_seat(link, links) for link in links]
    laid = _ordered(members, [(seat.host, seat.guest) for seat in seats])
    joined = {member: _as_joined(member, links, members) for member in laid}
    called, owned = _named(joined, links)
    sections = list(_sections(joined, seats, called, owned))
    quantities = {each.quantity.name: each.quantity for each in owned}
    owners = {each.quantity.name: each.owner for each in owned}

    def mapped(member: Model, symbols: Iterable[Symbol]) -> dict[Symbol, Symbol]:
        """Those that no other member owns, each with what the chain calls it."""
        found = {}
        for symbol in symbols:
            base, bracket, index = symbol.name.partition("[")
            name = called[member].get(base)
            if name and (owners[name] is member or isinstance(owners[name], _Link)):
                found[symbol] = Symbol(name + bracket + index, real=True)
        return found

    sheet = Sheet(*(member.sheet for member in reversed(laid)))
    sheet.quantities |= quantities
    typical = {
        symbol: model.typical[own]
        for member, model in reversed(joined.items())
        for own, symbol in mapped(member, model.typical).items()
    }
    options = [_option(o, called[m]) for m, model in joined.items() for o in model.options]
    if len({option.name for option in options}) < len(options):
        raise _refusal(members, "two of them have an option of the same name.")
    root = laid[0]
    return Model(
        "+".join(member.name for member in named),
        _title(links),
        laid[-1].topic,
        " ".join(filter(None, (joined[member].scene for member in named))),
        sheet,
        [item for section in sections for item in section.items],
        typical,
        shared=(
            *(symbol for m in laid for symbol in mapped(m, m.shared).values()),
            *(symbol for link in links for symbol in link.take.shared),
        ),
        overall=(
            *(symbol for m in laid for symbol in mapped(m, m.overall).values()),
            *_symbols(name for s in sections if s.indices == "none" for name in s.own),
        ),
        alike=tuple(symbol for m in laid for symbol in mapped(m, m.alike).values()),
        options=tuple(options),
        apparatus={
            new: m.apparatus[old] for m in laid for old, new in mapped(m, m.apparatus).items()
        },
        state_word=root.state_word,
        state_words={
            name: word
            for section in sections
            for name in section.own
            if (word := section.state_word) != root.state_word
        },
        state_names=root.state_names,
        least_states=root.least_states,
        conserved=root.conserved,
        extra=quantities,
        stresses_of=root.stresses_of if len({m.stresses_of for m in laid}) == 1 else "ground",
        members=tuple(named),
        joined=tuple(sections),
    )


def _symbols(found: Iterable[str]) -> tuple[Symbol, ...]:
    return tuple(Symbol(name, real=True) for name in found)


def _links(members: Iterable[Model]) -> list[_Link]:
    """A giver with no relations of its own is of use only to a taker that brings some."""
    return [
        _Link(giver, offer, taker, take)
        for giver, taker in permutations(members, 2)
        for offer in giver.offers
        for take in taker.takes
        if offer.supply is take.supply and (giver.items or take.links)
    ]


def _connected(members: Iterable[Model], links: Sequence[_Link]) -> list[list[Model]]:
    """The groups that the links tie together, in the order of their first members."""
    order = list(members)
    group = {member: {member} for member in order}
    for link in (link for link in links if set(link.ends) <= group.keys()):
        merged = group[link.giver] | group[link.taker]
        group |= dict.fromkeys(merged, merged)
    found = (tuple(other for other in order if other in group[member]) for member in order)
    return [list(each) for each in dict.fromkeys(found)]


def _refusal(members: Sequence[Model], cause: str, suggestions: Sequence[str] = ()) -> UnknownName:
    lead = f"{listed(member.name for member in members)} make no chain"
    return UnknownName(f"{lead}: {cause}", suggestions=list(suggestions))


def _check(members: Sequence[Model], links: Sequence[_Link], among: Sequence[Model]) -> None:
    if len(set(members)) < len(members):
        raise _refusal(members, "a model is named twice. Number its states instead, as in name[2].")
    for one, other in combinations(links, 2):
        twice = [s.name for s in one.take.supply.quantities if s in other.take.supply.quantities]
        if twice and one.taker is other.taker:
            givers = f"{one.giver.name} and {other.giver.name}"
            raise _refusal(
                members, f"{givers} would both give {listed(twice)} to {one.taker.name}. Keep one."
            )
    if len(groups := _connected(members, links)) == 1:
        return
    first, second = ("+".join(member.name for member in group) for group in groups[:2])
    cause = f"nothing passes between {first} and {second}."
    wider = ([m for m in among if m in members or m is more] for more in among)
    if bridged := [each for each in wider if len(_connected(each, _links(each))) == 1]:
        chains = ["+".join(member.name for member in each) for each in bridged]
        raise _refusal(members, f"{cause} Try {listed(chains, 'or')}.", chains)
    for member in members:
        partners = [m.name for m in among if m is not member and _links((m, member))]
        cause += f" {member.name} joins {listed(partners, 'or') if partners else 'no other model'}."
    raise _refusal(members, cause)


def _ordered(members: Sequence[Model], pairs: Sequence[Sequence[Model]]) -> list[Model]:
    """With the first of each pair before the second, and else as they come."""
    waiting, found = list(members), list[Model]()
    while waiting:
        ready = [m for m in waiting if not any(b is m and a in waiting for a, b in pairs)]
        if not ready:
            raise _refusal(members, "they feed one another in a circle. Leave one out.")
        found.append(ready[0])
        waiting.remove(ready[0])
    return found


def _seat(link: _Link, links: Sequence[_Link]) -> _Seat:
    if not link.take.leads:
        return _Seat(link, link.giver, link.taker, link.take.indices)
    # A giver that is already one state of a third member cannot be one of the taker's as well.
    if any(o.taker is link.giver and o.take.indices == "none" and not o.take.leads for o in links):
        return _Seat(link, link.giver, link.taker, "own")
    return _Seat(link, link.taker, link.giver, link.take.indices)


def _as_joined(member: Model, links: Sequence[_Link], members: Sequence[Model]) -> Model:
    """What is left of a member once its links have had their say."""
    takes = [link.take for link in links if link.taker is member]
    given = [link for link in links if link.giver is member]
    sides: list[Take | Offer] = [*takes, *(link.offer for link in given)]
    unwanted = {symbol.name for side in sides for symbol in side.without}
    for take in takes:
        part = {symbol.name for symbol in take.gives_way}
        if any(part & other.quantities.keys() for other in members if other is not member):
            unwanted |= part
    items = next((link.offer.items for link in given if link.offer.items), member.items)
    items = list(_without(items, unwanted))
    scenes = [take.scene for take in takes if take.scene is not None]
    scenes += [k.offer.scene.format(k.take.subject) for k in given if k.offer.scene is not None]
    return replace(
        member,
        scene=[*scenes, member.scene][0],
        items=items,
        typical=next((side.typical for side in sides if side.typical), member.typical),
        options=tuple(option for option in member.options if _bears_on(option, items)),
    )


def _without(items: Sequence[Item], unwanted: Collection[str]) -> Iterator[Item]:
    for item in items:
        used: Iterable[str] = ()
        if isinstance(item, Only):
            item = replace(item, items=list(_without(item.items, unwanted)))
        elif isinstance(item, Relation):
            used = names(*item.sides)
        elif isinstance(item, Bound | Exists):
            used = (symbol.name for symbol in item.inequality.free_symbols)
        if not any(name in unwanted for name in used):
            yield item


def _bears_on(option: Option, items: Sequence[Item]) -> bool:
    if preset := {symbol.name for values in option.presets.values() for symbol in values}:
        return preset <= set(names_in(items))
    return any(
        option.name in item.options or _bears_on(option, item.items)
        for item in items
        if isinstance(item, Only)
    )


def _option(option: Option, called: Mapping[str, str]) -> Option:
    def mapped(symbols: Iterable[Symbol]) -> tuple[Symbol, ...]:
        return _symbols(called[symbol.name] for symbol in symbols if symbol.name in called)

    if option.preferred:
        value, decisive, signs = option.preferred
        option = replace(option, preferred=(value, mapped([decisive])[0], mapped(signs)))
    return replace(option, parts=mapped(option.parts))


def _named(joined: Mapping[Model, Model], links: Sequence[_Link]) -> tuple[Names, list[_Owned]]:
    """What the chain calls each member's quantities, and who owns each."""
    has = {member: dict.fromkeys(model.quantities) for member, model in joined.items()}
    linked = {link: names_in(link.take.links) for link in links}
    for link, found in linked.items():
        has[link.taker] |= dict.fromkeys(found)
        has[link.giver] |= dict.fromkeys(name for name in found if name in link.common)
    called: Names = {member: {} for member in joined}
    owned = []
    for local in dict.fromkeys(name for found in has.values() for name in found):
        holders = [member for member in joined if local in has[member]]
        declared = holders[0].sheet.quantities.get(local)
        ties = [link for link in links if local in link.common]
        groups = [holders] if declared and declared.constant else _connected(holders, ties)
        for place, group in enumerate(groups):
            owner: Model | _Link
            if declaring := [member for member in group if local in joined[member].quantities]:
                owner = member = declaring[0]
                quantity = member.quantities[local]
            else:
                owner = next(k for k in links if k.taker in group and local in linked[k])
                member = owner.taker
                quantity = Sheet(member.sheet, owner.take.supply.sheet).quantities[local]
            owned.append(_Owned(owner, _set_apart(quantity, member) if place else quantity))
            for member in group:
                called[member][local] = owned[-1].quantity.name
    return called, owned


def _set_apart(quantity: Quantity, member: Model) -> Quantity:
    stem, _, subscript = quantity.symbol.partition("_")
    subscript = ",".join(filter(None, (subscript, member.name.rpartition("_")[2])))
    return replace(
        quantity,
        name=f"{quantity.name}_{member.name}",
        symbol=f"{stem}_{subscript[:_LONGEST_SUBSCRIPT]}",
        meaning=f"{quantity.meaning} ({member.name.replace('_', ' ')})",
        namesake=quantity.name,
    )


def _sections(
    joined: Mapping[Model, Model], seats: Sequence[_Seat], called: Names, owned: Sequence[_Owned]
) -> Iterator[Section]:
    """Each member, followed by the links to its hosts."""

    def own(owner: Model | _Link) -> tuple[str, ...]:
        return tuple(each.quantity.name for each in owned if each.owner is owner)

    order, of = list(joined), dict[Model, Section]()
    for member, model in joined.items():
        mine = [seat for seat in seats if seat.guest is member]
        mine.sort(key=lambda seat: (seat.indices != "none", order.index(seat.host)))
        of[member] = Section(model, model.items, called[member], own(member))
        if mine:
            host, indices = of[mine[0].host], mine[0].indices
            if indices == "same" and host.indices == "none":
                indices = "none"
            of[member] = replace(of[member], host=host, indices=indices)
        yield of[member]
        for seat in mine:
            link = seat.link
            shell = Section(model, (), called[link.taker], (), of[member], "none")
            spanning = [item for item in link.take.links if isinstance(item, Across)]
            rest = [item for item in link.take.links if item not in spanning]
            # The taker's states all have the link. Of a giver's own states, the last does.
            is_in_each = member is link.taker or seat.indices == "same"
            yield replace(shell, own=own(link))
            yield replace(shell, items=spanning, host=of[link.giver], indices="each")
            yield replace(shell, items=rest, indices="each" if is_in_each else "none")


def _title(links: Sequence[_Link]) -> str:
    """A clause for each link, unless it only adds to what an earlier one says of the same model."""
    clauses: list[str] = []
    spoken, sources = set[Model](), set[Model]()
    for link in sorted(links, key=lambda link: link.take.title.startswith("{}")):
        title, words = link.take.title, link.offer.words
        if not title.startswith("{}"):
            clauses.append(" ".join(title.format(words).split()))
        elif (link.giver if words else link.taker) not in spoken:
            clauses.append(title.format(words or link.taker.title))
        elif link.giver not in sources:
            clauses[-1] = title.format(clauses[-1])
        spoken.update(link.ends)
        if title.startswith("{}"):
            sources.add(link.giver)
    first, *rest = clauses
    return "; ".join([first, *(clause[0].lower() + clause[1:] for clause in rest)])
