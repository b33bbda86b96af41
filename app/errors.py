"""The one error that users meet, and the ways to word it. Every layer may import this module."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import chain
from os import PathLike
from typing import Self

MOST_LISTED = 20  # mistakes in one refusal


class InputError(ValueError):
    """Input that Plita refuses: where it is, what is wrong and how to mend it.

    The attributes describe the first mistake, and `mistakes` holds all that were found. Its text has a line for each.
    """

    def __init__(self, key: str, problem: str, cure: str = "", file: str = "") -> None:
        super().__init__(key, problem, cure, file)
        self.key, self.problem, self.cure, self.file = key, problem, cure, file
        self._others: tuple[InputError, ...] = ()

    @property
    def mistakes(self) -> tuple["InputError", ...]:
        """Each as an error of its own, this one's first. The search stops at the 21st."""
        return (InputError(self.key, self.problem, self.cure, self.file), *self._others)

    def __str__(self) -> str:
        where = "".join(f"{part}: " for part in (self.file, self.key) if part)
        lines = [f"{where}{self.problem.rstrip('.')}. {self.cure}".strip(), *map(str, self._others)]
        if len(lines) > MOST_LISTED:
            lines[MOST_LISTED:] = [f"There are more mistakes than these {MOST_LISTED}. Mend them, and run it again."]
        return "\n".join(lines)

    def in_file(self, file: str) -> "InputError":
        """The same error, naming its file."""
        return reworded(self, lambda each: InputError(each.key, each.problem, each.cure, each.file or file))


def joined(errors: Iterable[InputError]) -> InputError:
    """One refusal from one or more. A mistake that is found twice is listed once."""
    found: dict[tuple[str, str], InputError] = {}
    for mistake in chain.from_iterable(error.mistakes for error in errors):
        found.setdefault((mistake.key, mistake.problem), mistake)
        if len(found) > MOST_LISTED:
            break
    first, *others = found.values()
    first._others = tuple(others)
    return first


def reworded(error: InputError, change: Callable[[InputError], InputError]) -> InputError:
    """The refusal with each of its mistakes changed."""
    return joined(map(change, error.mistakes))


class Mistakes:
    """Gathers the refusals of independent steps, each `with mistakes.under(key)`, and raises them as one at its end."""

    def __init__(self) -> None:
        self._found: list[InputError] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self._found and not kind:
            raise joined(self._found)

    @contextmanager
    def under(self, key: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._found.append(moved_under(key, error) if key else error)


class SolverError(RuntimeError):
    """A numerical library failed, through no fault of the model."""


@contextmanager
def in_file(source: str | PathLike[str] | Mapping[str, object]) -> Iterator[None]:
    """Name the file in any refusal that names none. A mapping is no file."""
    try:
        yield
    except InputError as error:
        raise error.in_file("" if isinstance(source, Mapping) else str(source)) from None


@contextmanager
def under_key(key: str) -> Iterator[None]:
    """Put `key` in front of the key of any refusal."""
    try:
        yield
    except InputError as error:
        raise moved_under(key, error) from None


def moved_under(key: str, error: InputError) -> InputError:
    return reworded(error, lambda each: InputError(join_key(key, each.key), each.problem, each.cure))


def join_key(key: str, part: str | int) -> str:
    """A dotted key. Items of lists are counted from 1, as people count them."""
    if isinstance(part, int):
        return f"{key}[{part + 1}]"
    return f"{key}.{part}" if key and part else key or part


def known(key: str, names: Iterable[str] | None, defined: Collection[str]) -> tuple[str, ...]:
    """The names, each of which must be defined."""
    for name in (names := tuple(names or ())):
        if name not in defined:
            raise undefined(key, name, defined)
    return names


def undefined(key: str, name: str, defined: Iterable[str]) -> InputError:
    return InputError(key, f'"{name}" is not defined', suggest(name, defined))


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the list."""
    names = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), names, n=1):
        return f'Did you mean "{names[near[0]]}"?'
    return f"Use one of: {', '.join(names.values())}." if names else "None is defined; add one."
