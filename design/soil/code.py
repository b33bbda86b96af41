"""What a soil code supplies. Each design code's package holds the one that goes with it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from plita.design.soil.borehole import Borehole, Footing, Verdict


@dataclass(frozen=True)
class Safety:
    """Partial factors: on the weight that holds, on what disturbs, and the divisor of the resistance."""

    holding: float
    permanent: float
    variable: float = 1.0
    resistance: float = 1.0
    clause: str = ""


class BaseLoad(NamedTuple):
    """What one base puts on the soil, as pressures and as their resultant."""

    mean: float = 0.0
    edge: float = 0.0
    corner: float | None = None
    vertical: float = 0.0
    horizontal: float = 0.0
    eccentricities: tuple[float, float] = (0.0, 0.0)  # along the footing's width and its length


class SoilCode(ABC):
    """Pressures are in kPa. `relief` is the weight of the soil that was dug out."""

    title: ClassVar[str]
    safety: ClassVar[Mapping[str, Safety]]  # of "flotation", "sliding" and "overturning"
    ultimate_bearing: ClassVar[bool]  # bearing is checked under the ultimate combinations, not in service
    bearing_keys: ClassVar[tuple[str, ...]] = ()  # the file's settings that `bearing` takes
    beta: ClassVar[float]  # on the settlement by layer summation
    depth_share: ClassVar[float]  # of the overburden: the stress at which the compressible depth ends
    weak_layer: ClassVar[tuple[float, float]] = (0.0, 0.0)  # the greatest modulus of one, and that share in it

    @abstractmethod
    def bearing(self, borehole: Borehole, footing: Footing, load: BaseLoad, **settings: Any) -> Verdict:
        """The load against what the soil bears."""

    def first_loading(self, footing: Footing, pressure: float, relief: float) -> float:
        """The pressure that the soil has never carried."""
        return max(pressure - relief, 0.0)

    def reloading(self, footing: Footing, pressure: float, relief: float) -> float:
        """The pressure that it has carried before, as far as that counts."""
        return 0.0 if self.first_loading(footing, pressure, relief) else min(pressure, relief)

    def spreading(self, footing: Footing, pressure: float, relief: float) -> float:
        """The pressure that sets the compressible depth."""
        return self.first_loading(footing, pressure, relief)
