"""What a drawing and a mesh have in common: areas, in groups that the user gives materials."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Protocol

from femsec.errors import InputError, suggestion
from femsec.geometry.tracing import Area


@dataclass(frozen=True)
class Choice:
    """Which layers or physical groups to read, and their materials. Names match in any letter case."""

    materials: Mapping[str, str]
    # For groups that `materials` doesn't name.
    default: str | None
    only: tuple[str, ...] | None = None

    def material_of(self, *names: str) -> str | None:
        """Of a group that goes by these names, if `materials` gives it one."""
        by_folded = {name.casefold(): material for name, material in self.materials.items()}
        found = (self.materials.get(name) or by_folded.get(name.casefold()) for name in names)
        return next(filter(None, found), None)

    def takes(self, *names: str) -> bool:
        return self.only is None or any(name.casefold() in map(str.casefold, self.only) for name in names)

    def require_known(self, known: list[str], noun: str) -> None:
        folded = {name.casefold() for name in known}
        for name in (*self.materials, *(self.only or ())):
            if name.casefold() not in folded:
                raise InputError(f"has no {noun} '{name}' with anything on it", suggestion(name, known))


def without_material(what: str) -> InputError:
    remedy = "Add it to `materials`, give a `material` for all others, or choose what to read with `layers`."
    return InputError(f"{what} has no material", remedy)


class Figure(Hashable, Protocol):
    @property
    def metres(self) -> float | None:
        """Its unit of length, if it states one."""

    def areas(self, choice: Choice) -> tuple[list[Area], list[str]]:
        """In the file's coordinates, with any warnings."""
