"""Loads between an element's ends, and the forces and deformation that they cause."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from math import factorial
from typing import Any

import numpy as np

from femsec.frame.division import SAME_PLACE, Division, gauss_points, runs
from femsec.frame.elements import LEVER, Elements, carried, times
from femsec.frame.loading import LineLoads, Loads, in_member_axes
from femsec.numerics.arrays import Bools, Floats, Ints


def sum_loads(terms: Iterable[tuple[Loads, float]]) -> Loads:
    """The patterns, each times its factor, as one."""
    scaled = [(Loads(), 0.0), *((loads, factor) for loads, factor in terms if factor)]

    def joined(kind: str) -> Any:
        parts = [(getattr(loads, kind), factor) for loads, factor in scaled]
        columns = {
            column.name: np.concatenate(
                [getattr(part, column.name) * (by if column.name == "values" else 1) for part, by in parts]
            )
            for column in fields(parts[0][0])
        }
        return type(parts[0][0])(**columns)

    x, y, z = np.sum([factor * np.array(loads.gravity) for loads, factor in scaled], axis=0).tolist()
    kinds = [each.name for each in fields(Loads) if each.name != "gravity"]
    return Loads(**{kind: joined(kind) for kind in kinds}, gravity=(x, y, z))


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """`forces_at` and `deformation_to` are those of an element with no forces at its start."""

    elements: Elements
    loads: Loads

    @cached_property
    def points(self) -> tuple[Ints, Floats, Floats]:
        """Elements, places and (n, 6) values."""
        division, points = self.elements.division, self.loads.points
        x = points.at * division.structure.lengths[points.member]
        return (*division.locate(points.member, x), points.values)

    @cached_property
    def lines(self) -> tuple[Ints, Floats, Floats]:
        """Elements, (n, 2) places and (n, 2, 6) values, with self-weight among them."""
        division = self.elements.division
        lines = _with_weight(division, self.loads)
        load, step = runs(np.diff(division.outer[lines.member])[:, 0] + 1)
        element = division.outer[lines.member[load], 0] + step
        whole = lines.span[load] * division.structure.lengths[lines.member[load], None]
        piece = np.clip(whole, division.span[element, :1], division.span[element, 1:])
        on = piece[:, 1] > piece[:, 0]
        element, whole, piece, values = element[on], whole[on], piece[on], lines.values[load[on]]
        share = ((piece - whole[:, :1]) / np.diff(whole))[:, :, None]
        return element, piece - division.span[element, :1], values[:, :1] + share * np.diff(values, axis=1)

    def as_points(self) -> tuple[Ints, Floats, Floats]:
        """Point loads that do the same work on any cubic, or on its square."""
        element, span, values = self.lines
        x, weights = gauss_points(*span.T)
        share = ((x - span[:, :1]) / np.diff(span))[:, :, None]
        lumps = (values[:, :1] + share * np.diff(values, axis=1)) * weights[:, :, None]
        return (
            np.concatenate([self.points[0], np.repeat(element, x.shape[1])]),
            np.concatenate([self.points[1], x.ravel()]),
            np.concatenate([self.points[2], lumps.reshape(-1, 6)]),
        )

    @cached_property
    def _terms(self) -> tuple[Ints, Floats, Floats, Floats]:
        """Sorted by element: where each load starts and ends, and its forces as c[n]·(x − start)ⁿ/n!."""
        (point_element, at, point), (line_element, span, line) = self.points, self.lines
        count = len(at)
        series = np.zeros((count + len(span), 4, 6))
        series[:count, 0], series[count:, 1] = -point, -line[:, 0]
        series[count:, 2] = (line[:, 0] - line[:, 1]) / np.diff(span)
        series[:, 1:] += series[:, :-1] @ LEVER.T
        element = np.concatenate([point_element, line_element])
        order = np.argsort(element, kind="stable")
        return element[order], np.r_[at, span[:, 0]][order], np.r_[at, span[:, 1]][order], series[order]

    def _pairs(self, element: Ints) -> tuple[Ints, Ints]:
        """Every place with every load on its element."""
        first, last = (np.searchsorted(self._terms[0], element, side) for side in ("left", "right"))
        place, step = runs(last - first)
        return place, first[place] + step

    def _forces_of(self, term: Ints, x: Floats) -> Floats:
        """(n, 6) at x past each load's start."""
        _, start, end, series = self._terms
        inside = np.minimum(x, end[term]) - start[term]
        powers = np.stack([inside**n / factorial(n) for n in range(4)], axis=1)
        forces = np.einsum("nk,nki->ni", powers, series[term])
        return np.asarray(forces + np.maximum(x - end[term], 0)[:, None] * (forces @ LEVER.T))

    def forces_at(self, element: Ints, x: Floats, after: Bools | bool) -> Floats:
        place, term = self._pairs(element)
        division = self.elements.division
        margin = (
            np.where(after, SAME_PLACE, -SAME_PLACE) * division.structure.lengths[division.member[element]]
        )
        passed = (x + margin)[place] > self._terms[1][term]
        place, term = place[passed], term[passed]
        return summed(place, self._forces_of(term, x[place]), len(x))

    def deformation_to(self, element: Ints, x: Floats) -> Floats:
        """∫ bᵀ·strain from 0 to x."""
        strain = self._thermal_strain[element]
        total = x[:, None] * strain + x[:, None] ** 2 / 2 * (strain @ LEVER)
        place, term = self._pairs(element)
        on, (_, starts, ends, _) = element[place], self._terms
        for zone in self.elements.zones:
            plain, levered = np.zeros((2, len(term), 6))
            for start, end in ((starts[term], ends[term]), (ends[term], np.inf)):
                start = np.maximum(start, zone.start[on])
                end = np.maximum(start, np.minimum(end, np.minimum(x[place], zone.end[on])))
                for at, weight in zip(*(each.T for each in gauss_points(start, end, 3)), strict=True):
                    forces = weight[:, None] * self._forces_of(term, at)
                    plain, levered = plain + forces, levered + at[:, None] * forces
            compliance = zone.compliance[on]
            total += summed(place, times(compliance, plain) + times(compliance, levered) @ LEVER, len(x))
        return total

    @cached_property
    def _thermal_strain(self) -> Floats:
        division, temperatures = self.elements.division, self.loads.temperatures
        expansion = division.structure.members.expansion
        rise, along_y, along_z = (
            summed(temperatures.member, temperatures.values, len(expansion)).T * expansion
        )
        return np.column_stack([rise, 0 * rise, 0 * rise, 0 * rise, along_z, -along_y])[division.member]

    @cached_property
    def restrained(self) -> tuple[Floats, Floats]:
        """With the nodes held still: (e, 6) forces at each element's start, and (h, 12) hinge openings."""
        elements, hinges = self.elements, self.elements.hinges
        lengths = elements.division.lengths
        start = -times(elements.locked, self.deformation_to(np.arange(len(lengths)), lengths))
        faces = [self.forces_at(hinges.element, hinges.x[:, 6 * end], bool(end)) for end in (0, 1)]
        openings = times(hinges.give, times(hinges.force, start[hinges.element]) + np.hstack(faces))
        start[hinges.element] -= times(
            elements.locked[hinges.element] @ hinges.force.swapaxes(1, 2), openings
        )
        return start, openings

    def end_forces(self, start: Floats) -> Floats:
        """(e, 2, 6): what the nodes put on each element, in its axes, given the forces at its start."""
        lengths = self.elements.division.lengths
        far = times(carried(lengths), start) + self.forces_at(np.arange(len(lengths)), lengths, True)
        return np.stack([-start, far], axis=1)


def summed(rows: Ints, values: Floats, count: int) -> Floats:
    """(count, k): the (n, k) values added up by row."""
    return np.column_stack([np.bincount(rows, column, count) for column in values.T]).astype(float)


def _with_weight(division: Division, loads: Loads) -> LineLoads:
    structure, lines = division.structure, loads.lines
    if not any(loads.gravity):
        return lines
    member = np.flatnonzero(structure.members.weight)
    weight = structure.members.weight[member, None] * np.r_[loads.gravity, 0, 0, 0]
    uniform = np.repeat(in_member_axes(structure, member, weight)[:, None], 2, axis=1)
    return LineLoads(
        np.concatenate([lines.member, member]),
        np.concatenate([lines.span, np.tile([0.0, 1.0], (len(member), 1))]),
        np.concatenate([lines.values, uniform]),
    )
