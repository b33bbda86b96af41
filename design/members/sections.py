"""What the member checks take and give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from plita.design.calculation import SLACK, TITLES, Calculation, Sheet
from plita.design.strips import Strips
from plita.errors import InputError


@dataclass(frozen=True)
class Arrays:
    """Fields that are given as numbers or arrays, and kept as arrays of one shape."""

    def __post_init__(self) -> None:
        names = [item.name for item in fields(self)]
        arrays = np.broadcast_arrays(*(np.atleast_1d(np.asarray(getattr(self, n), dtype=float)) for n in names))
        for name, array in zip(names, arrays, strict=True):
            if not np.isfinite(array).all():
                raise InputError(name, "is not a finite number", "Check the model's sizes and loads.")
            object.__setattr__(self, name, array)

    def each(self, change: Callable[[np.ndarray], np.ndarray]) -> Self:
        """The same, with every field changed."""
        return type(self)(*(change(getattr(self, item.name)) for item in fields(self)))


def zero() -> np.ndarray:
    return np.zeros(1)


@dataclass(frozen=True)
class Section(Arrays):
    """Rectangles, one per member, in m. `edge` runs from a face to the centre of its bars.

    length, length_side: the effective lengths for buckling in the plane of the depth and of the width.
    """

    width: np.ndarray
    depth: np.ndarray
    edge: np.ndarray
    length: np.ndarray = field(default_factory=zero)
    length_side: np.ndarray = field(default_factory=zero)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not ((self.edge > 0) & (2.5 * self.edge < np.minimum(self.width, self.depth))).all():
            cure = "Enlarge the section or lessen the cover."
            raise InputError("cover", "leaves no room between the bars of opposite faces", cure)

    @property
    def area(self) -> np.ndarray:
        return self.width * self.depth

    @property
    def slenderness(self) -> np.ndarray:
        """l0/i in the plane of the depth."""
        return self.strips().slenderness

    def inertia_of(self, rows: Sequence[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
        """The second moment about mid-depth of rows of bars, each a depth and an area."""
        return sum((area * (depth - self.depth / 2) ** 2 for depth, area in rows), np.zeros(1))

    def strips(self, area: ArrayLike = 0.0, other: ArrayLike = 0.0) -> Strips:
        """One metre of the width with its share of two rows of bars, as the codes' clauses take it."""
        none = np.zeros_like(self.depth)
        rows = np.divide(area, self.width), np.divide(other, self.width)
        return Strips(self.depth, self.edge, self.edge, none, *rows, none, self.length, none)

    @property
    def turned(self) -> "Section":
        """The section as bending in the plane of its width sees it."""
        return Section(self.depth, self.width, self.edge, self.length_side, self.length)


@dataclass(frozen=True)
class Forces(Arrays):
    """First-order design forces (members, combinations), in kN and kN·m.

    n is positive in tension. m and v act in the plane of the depth, and a positive m stretches the bottom.
    m_side and v_side act in the plane of the width. t is the torque.
    """

    n: np.ndarray = field(default_factory=zero)
    m: np.ndarray = field(default_factory=zero)
    m_side: np.ndarray = field(default_factory=zero)
    v: np.ndarray = field(default_factory=zero)
    v_side: np.ndarray = field(default_factory=zero)
    t: np.ndarray = field(default_factory=zero)


@dataclass(frozen=True)
class Designed:
    """Members' steel and checks.

    required: (members,) by name: bars in m², infinite where the section is too small; "stirrups" in m²/m for
        one leg of a closed stirrup, at no more than "stirrup_spacing".
    utilisation: (members, combinations) by check, of the given steel, or else of the required.
    """

    required: Mapping[str, np.ndarray]
    utilisation: Mapping[str, np.ndarray]
    work: Callable[[str, int, int, Sheet], object] = field(repr=False)

    @property
    def holds(self) -> np.ndarray:
        """Whether each member passes every check."""
        return np.all([(used <= SLACK).all(axis=1) for used in self.utilisation.values()], axis=0)

    def working(self, check: str, member: int, subject: str = "", names: Sequence[str] = ()) -> Calculation:
        """The calculation of one check under its governing combination; `names` are the combinations'."""
        sheet, worst = Sheet(), int(self.utilisation[check][member].argmax())
        self.work(check, member, worst, sheet)
        return sheet.done(TITLES[check], subject, names[worst] if names else "")


def spread(section: Section, forces: Forces) -> tuple[Section, Forces]:
    """Both as (members, combinations)."""
    shape = np.broadcast_shapes((len(section.width), 1), forces.n.shape)
    return (
        section.each(lambda values: np.broadcast_to(values[:, None], shape)),
        forces.each(lambda values: np.broadcast_to(values, shape)),
    )


def per_member(values: ArrayLike, like: np.ndarray) -> np.ndarray:
    """One value for each member, repeated for every combination."""
    return np.broadcast_to(np.asarray(values, dtype=float).reshape(-1, 1), like.shape)
