"""The one error that users meet, and the ways to word it. Every layer may import this module."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from os import PathLike


class InputError(ValueError):
    """Input that Plita refuses: where it is, what is wrong and how to mend it."""

    def __init__(self, key: str, problem: str, cure: str = "", file: str = "") -> None:
        super().__init__(key, problem, cure, file)
        self.key, self.problem, self.cure, self.file = key, problem, cure, file

    def __str__(self) -> str:
        where = "".join(f"{part}: " for part in (self.file, self.key) if part)
        return f"{where}{self.problem.rstrip('.')}. {self.cure}".strip()

    def in_file(self, file: str) -> "InputError":
        """The same error, naming its file."""
        return InputError(self.key, self.problem, self.cure, self.file or file)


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
        raise InputError(join_key(key, error.key), error.problem, error.cure) from None


def join_key(key: str, part: str | int) -> str:
    """A dotted key. Items of lists are counted from 1, as people count them."""
    if isinstance(part, int):
        return f"{key}[{part + 1}]"
    return f"{key}.{part}" if key and part else key or part


def known(key: str, names: Iterable[str] | None, defined: Collection[str]) -> tuple[str, ...]:
    """The names, each of which must be defined."""
    for name in (names := tuple(names or ())):
        if name not in defined:
            raise InputError(key, f'"{name}" is not defined', suggest(name, defined))
    return names


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the list."""
    names = {name.lower(): name for name in known}
    if near := get_close_matches(word.lower(), names, n=1):
        return f'Did you mean "{names[near[0]]}"?'
    return f"Use one of: {', '.join(names.values())}." if names else "None is defined; add one."
