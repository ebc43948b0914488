"""Refusals. Each message names the place, the cause and, where there is one, the mend."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


class SoilgenError(Exception):
    """The input was refused. `code` and `details` say the same as the message, for programs."""

    code = "invalid"

    def __init__(self, message: str, **details: Any) -> None:
        super().__init__(message)
        self.details = details


class UnreadableValue(SoilgenError):
    """The text is not one number with one unit."""

    code = "unreadable"


class WrongKindOfUnit(UnreadableValue):
    """The unit is a real one, but measures something else."""


class UnknownName(SoilgenError):
    """No model, quantity, option or problem has this name."""

    code = "unknown_name"


class Underdetermined(SoilgenError):
    """The givens do not fix what was asked."""

    code = "underdetermined"


class Inconsistent(SoilgenError):
    """The givens contradict each other by more than their printed digits allow."""

    code = "inconsistent"


class Impossible(SoilgenError):
    """No real soil has these values."""

    code = "impossible"


class NoClosedForm(SoilgenError):
    """A formula was asked for, and only a number can be found."""

    code = "no_closed_form"


class BadFile(SoilgenError):
    """A file cannot be read or written, or does not have the form that it should."""

    code = "bad_file"


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the file, row or name in front of any refusal that is raised inside."""
    try:
        yield
    except SoilgenError as error:
        error.args = (f"{place}: {error}",)
        raise


def legible(text: str) -> str:
    """Bytes of an argument or a file name that the locale could not read are taken as UTF-8."""
    if text.isascii():
        return text
    try:
        return text.encode(errors="surrogateescape").decode(errors="replace")
    except UnicodeEncodeError:
        return text.encode(errors="replace").decode()


def quoted(text: object) -> str:
    """Users' text for a message: cut short, and with no control characters."""
    plain = legible(str(text))
    return repr(plain if len(plain) <= 60 else plain[:57] + "...")


def listed(words: Iterable[str], joiner: str = "and") -> str:
    *most, last = list(words) or [""]
    return f"{', '.join(most)} {joiner} {last}" if most else last


def some(words: list[str], most: int = 10) -> str:
    return listed(words[:most] + [f"{len(words) - most} more"] * (len(words) > most))


def unknown(what: str, name: object, known: Iterable[str]) -> UnknownName:
    """The refusal for a misspelt name, with the nearest right ones."""
    names = list(known)
    near = get_close_matches(str(name).lower()[:60], {n.lower() for n in names}, n=2, cutoff=0.6)
    suggestions = [n for lowered in near for n in names if n.lower() == lowered]
    if suggestions:
        mend = f"Did you mean {listed(suggestions, 'or')}?"
    else:
        mend = f"Choose from: {', '.join(names)}." if names else "There are none."
    return UnknownName(f"There is no {what} {quoted(name)}. {mend}", suggestions=suggestions)
