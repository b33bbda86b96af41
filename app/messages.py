"""Messages as values. Every layer may import this module; `views/languages` puts them into other languages."""

from collections.abc import Iterable, Mapping
from typing import Any, Self


class Message(str):
    """A sentence or a label that keeps its identity and its arguments. As a string it is the English.

        Message("{surface} is {thickness:.0f} mm thick.", surface=name, thickness=1e3 * h)

    The text is a literal, so that Babel finds it. An argument may be a message too. Code tells messages apart by `id`,
    never by their words. Any string operation gives plain text that cannot be translated: compose with `joined`.
    """

    text: str
    id: str
    values: Mapping[str, Any]

    def __new__(cls, text: str, /, id: str = "", **values: Any) -> Self:
        self = super().__new__(cls, text.format(**values) if values else text)
        self.text, self.id, self.values = text, id or text, values
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.text,), {"id": self.id, **self.values}


def joined(parts: Iterable[str], separator: str = " ") -> Message:
    """Messages and names in a row, each translated by itself. Empty ones are left out."""
    values: dict[str, Any] = {f"_{index}": part for index, part in enumerate(parts) if part}
    return Message(separator.join(f"{{{key}}}" for key in values), **values)


def terms(*texts: str) -> tuple[Message, ...]:
    """Several literal texts as messages, such as a table's headings."""
    return tuple(map(Message, texts))


def with_unit(quantity: str, unit: str) -> Message:
    """A heading such as "Mx (kN·m/m)". An argument named `unit` is always translated as one."""
    return Message("{quantity} ({unit})", quantity=quantity, unit=unit)
