"""A text task's nodes, elements and stiffnesses, checked, in kN and m."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plita.errors import InputError
from plita.exchange.lira.documents import EXPORT_AGAIN, NUMBER, Document, read_document, split_documents
from plita.exchange.lira.header import Heading, read_heading

PLATES = (11, 12, 13, 15, 16, 17, 19)  # they bend, and have no stiffness in their plane
SHELLS = (41, 42, 44, 45, 46, 47)
TRIANGLES = (12, 16, 42, 46)
THICK = (15, 16, 17, 45, 46, 47)
TRUSSES = (1, 4)
BARS = (*TRUSSES, 3, 10)
SPRINGS = (51, 56)
IN_PLANE = np.array([True, True, False, False, False, True])  # the dofs that a plate in XOY lacks

_READ = (1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 17, 19)
_NOT_SUPPORTED = {15: "dynamic loads", 16: "nonlinear loading", 25: "rigid bodies"}


@dataclass(frozen=True)
class Stiffness:
    """A record of document 3 with its continuations: the numbers after each keyword; "" holds those before any."""

    key: str
    fields: Mapping[str, list[float]]

    def numbers(self, word: str, least: int, most: int, meaning: str) -> list[float]:
        """The `most` numbers after a keyword, padded with zeros."""
        values = self.fields.get(word, [])
        if len(values) < least or any(values[most:]):
            raise InputError(self.key, f"has {len(values)} values where {meaning} belong", EXPORT_AGAIN)
        return [*values, *[0.0] * most][:most]

    def single(self, word: str, default: float) -> float:
        return self.numbers(word, 1, 1, f"those of {word}")[0] if word in self.fields else default

    def allow(self, words: tuple[str, ...], cure: str) -> None:
        for word, values in self.fields.items():
            if word not in words and (word or any(values)):
                what = repr(word[:20]) if word else "a list of bare numbers"
                raise InputError(self.key, f"{what} is not supported for this element", cure)


@dataclass(frozen=True, eq=False)
class Task:
    heading: Heading
    bodies: Mapping[int, str]
    elements: Document
    nodes: np.ndarray  # (N, 3)
    types: np.ndarray  # (elements,)
    stiffness: np.ndarray  # (elements,) numbers
    corners: np.ndarray  # (elements, 4) node indices as written, or −1
    stiffnesses: Mapping[int, Stiffness]

    def document(self, number: int) -> Document:
        return read_document(number, self.bodies.get(number, ""))

    def of_types(self, *types: int) -> np.ndarray:
        """Indices of the elements of these types."""
        return np.flatnonzero(np.isin(self.types, types))

    def refuse(self, elements: np.ndarray, problem: str, cure: str) -> None:
        """Refuse the first of these elements, if there is any."""
        if len(elements):
            raise InputError(self.elements.key(int(elements.min())), problem, cure)

    def per_element(self, document: Document, types: tuple[int, ...], what: str) -> np.ndarray:
        """For each of a document's rows, its element's place among those of these types. None is named twice."""
        elements = document.indices(0, len(self.types), "element")
        own = self.types[elements]
        document.refuse(~np.isin(own, types), f"{what} is not supported for type {{}}", "Remove it in LIRA.", own)
        first = np.unique(elements, return_index=True)[1]
        document.refuse(~np.isin(np.arange(len(elements)), first), "names element {} again", "Keep one.", elements + 1)
        return np.searchsorted(self.of_types(*types), elements)

    def angles(self, number: int, types: tuple[int, ...], what: str) -> np.ndarray:
        """In rad for each element of these types, from a document of elements and degrees."""
        document, angles = self.document(number), np.zeros(len(self.of_types(*types)))
        document.ends_at(2)
        angles[self.per_element(document, types, what)] = np.radians(document.columns(1, 1)[:, 0])
        return angles

    @cached_property
    def old(self) -> bool:
        """Whether this is the dialect of the 1990s, whose plates' stiffnesses have no keyword."""
        numbers = np.unique(self.stiffness[self.of_types(*PLATES, *SHELLS)])
        return any("GEI" not in self.stiffnesses[number].fields for number in numbers.tolist())

    @cached_property
    def reinforced(self) -> bool:
        """Whether document 9 holds the reinforcement data of the 1990s, and not today's angles of result axes."""
        return self.old and len(self.bodies.get(9, "").partition("/")[0].split()) > 2

    @cached_property
    def bending_only(self) -> bool:
        """Whether LIRA leaves out the dofs X, Y and UZ, for the scheme's sake or for some elements'."""
        return self.heading.scheme == 3 or bool(len(self.of_types(*PLATES, 3)))


def read_task(text: str) -> Task:
    bodies = split_documents(text)
    heading = read_heading(bodies.get(0, ""))
    for number, what in ((1, "elements"), (3, "stiffnesses"), (4, "coordinates"), (6, "loads")):
        if number not in bodies:
            raise InputError(f"document {number}", f"is missing, so the task has no {what}", "Add them in LIRA.")
    elements, points = read_document(1, bodies[1]), read_document(4, bodies[4])
    points.ends_at(3)
    nodes = points.columns(0, 3) * heading.length
    points.refuse(np.abs(nodes) > 1e7, "lies more than 10,000 km from the origin")
    types, stiffness = elements.integers(0, 2).T
    known = sorted((*PLATES, *SHELLS, *BARS, *SPRINGS))
    cure = f"Use the types {', '.join(map(str, known))}."
    elements.refuse(~np.isin(types, known), "element type {} is not supported", cure, types)
    stiffnesses = _stiffnesses(read_document(3, bodies[3]))
    elements.refuse(~np.isin(stiffness, list(stiffnesses)), "stiffness {} is not in document 3", shown=stiffness)
    task = Task(heading, bodies, elements, nodes, types, stiffness, _corners(elements, types, len(nodes)), stiffnesses)
    if not len(task.of_types(*PLATES, *SHELLS)):
        raise InputError("document 1", "holds no plates or shells", "Plita does not analyse frames alone.")
    for number in sorted(bodies.keys() - {0, *_READ, *([10] if task.old else [])}):
        problem = f"{_NOT_SUPPORTED.get(number, 'the data of this document')} are not supported"
        raise InputError(f"document {number}, row 1", problem, "Remove them in LIRA, and write the text file again.")
    return task


def _corners(elements: Document, types: np.ndarray, count: int) -> np.ndarray:
    elements.ends_at(6)
    numbers = elements.integers(2, 4)
    wanted = np.select([np.isin(types, kind) for kind in (SPRINGS, BARS, TRIANGLES)], [1, 2, 3], 4)
    elements.refuse((numbers != 0) != (np.arange(4) < wanted[:, None]), "must have {} nodes for its type", shown=wanted)
    outside = (numbers < 0) | (numbers > count)
    missing = numbers[np.arange(len(numbers)), outside.argmax(axis=1)]
    elements.refuse(outside, f"names node {{}}, and document 4 has {count}", shown=missing)
    ordered = np.sort(numbers, axis=1)
    elements.refuse((np.diff(ordered) == 0) & (ordered[:, 1:] > 0), "names a node twice")
    return numbers - 1


def _stiffnesses(document: Document) -> dict[int, Stiffness]:
    found: dict[int, Stiffness] = {}
    fields: dict[str, list[float]] = {}
    word = ""
    for row, number in enumerate(document.integers(0)[:, 0].tolist()):
        key, written = document.key(row), document.written[document.origin[row]]
        if number in found or number < 0 or not (number or found) or not NUMBER.fullmatch(written[0]):
            raise InputError(key, "must start with a new stiffness number, or 0 to continue", EXPORT_AGAIN)
        if number:
            word, fields = "", {}
            found[number] = Stiffness(key, fields)
        for column, value in enumerate(document.values[row].tolist()[1:], 1):
            if column < len(written) and not NUMBER.fullmatch(written[column]):
                fields.setdefault(word := written[column].upper(), [])
            elif not np.isnan(value):
                fields.setdefault(word, []).append(value)
    return found
