"""What a check of local buckling finds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from femsec.numerics.arrays import Floats, Point

if TYPE_CHECKING:
    from femsec.section.buckling.signature import Signature

LocalMethod: TypeAlias = Literal["finite-strips", "panels", "none"]


@dataclass(frozen=True, eq=False)
class LocalBuckling:
    method: LocalMethod
    # The load factor; infinite where nothing buckles.
    factor: float
    # Factors of which `factor` is the least, as many for one design as for the next.
    parts: Floats
    # The row of the forces that governs.
    station: int
    # Where the buckle is deepest, or the middle of the governing panel.
    point: Point | None = None
    half_wavelength: float | None = None
    signature: "Signature | None" = None
    # The most that shear through solid walls, which is neglected, could take off the factor, as a share.
    shear_allowance: float = 0.0
    warnings: tuple[str, ...] = ()
