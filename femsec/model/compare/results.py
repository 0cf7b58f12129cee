"""The comparison: how far each value lies from SAP2000's, and how far it may."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

import numpy as np

from femsec.errors import InputError, located
from femsec.formats.sap2000.database import read_database
from femsec.formats.sap2000.results import KINDS, ResultRow, result_tables
from femsec.formats.sap2000.units import FORCE, LENGTH, MOMENT, NUMBER
from femsec.model.compare.answers import Answers
from femsec.model.compare.matching import Match, Matcher, Miss
from femsec.model.compare.solved import answers_of
from femsec.model.document import Document
from femsec.model.outcome import Outcome
from femsec.model.sap2000.constants import SectionCheck, used_section_checks
from femsec.model.sap2000.document import KEY
from femsec.model.sap2000.labels import some
from femsec.units import Dimension

TOLERANCE = 1e-4
# A zero has no size to take a tolerance of, so a value counts as at least this share of the largest.
_SMALL = 1e-2
# Both programs' round-off, as a share of the largest value of the table and case.
_NOISE = 1e-9
_MOST_LISTED, _LISTED_WHEN_PASSED = 1000, 10
_PARTNERS = {FORCE: (MOMENT, -1), MOMENT: (FORCE, 1), NUMBER: (LENGTH, -1), LENGTH: (NUMBER, 1)}


@dataclass(frozen=True, slots=True)
class Difference:
    """One value of one row, in SAP2000's signs and the model's units."""

    table: str
    case: str
    step: str | None
    frame: str | None
    joint: str | None
    station: float | None
    mode: int | None
    quantity: str
    sap2000: float
    femsec: float
    allowed: float
    # The difference over what is allowed: it passes up to 1.
    ratio: float
    where: str
    _dimension: Dimension


@dataclass(frozen=True)
class Tally:
    compared: int
    failed: int
    worst_ratio: float


@dataclass(frozen=True)
class Unmatched:
    table: str
    reason: str
    names: tuple[str, ...]
    rows: int

    def __str__(self) -> str:
        about = f" ({some(self.names)})" if any(self.names) else ""
        return f"{self.table}: {self.rows:,} row{'s' * (self.rows != 1)} not compared: {self.reason}{about}"


@dataclass(frozen=True, eq=False, kw_only=True)
class CompareOutcome(Outcome):
    _key: ClassVar[str] = "comparison"

    passed: bool
    tolerance: float
    compared: int
    failed: int
    failed_frames: tuple[str, ...]
    failed_joints: tuple[str, ...]
    tables: Mapping[str, Tally]
    # Worst first: those that fail or, if none does, those that come nearest to it.
    worst: tuple[Difference, ...]
    unmatched: tuple[Unmatched, ...]
    sections: Mapping[str, SectionCheck] | None
    _all: Sequence[Difference] = field(repr=False)


def compare_outcome(document: Document, paths: Sequence[Path], tolerance: float) -> CompareOutcome:
    if isinstance(tolerance, bool) or not isinstance(tolerance, int | float) or not 0 <= tolerance < 1:
        raise InputError(
            f"{tolerance!r} is not a tolerance", "Give a share below 1: 0.01 is 1 %.", "tolerance"
        )
    if not document.units.length:
        raise InputError("has no [frame] or [beam] to solve", "Give a model of one.", document.name)
    rows, unmatched, warnings = _read(document, paths)
    with located(document.name if document.source else ""):
        answers = answers_of(document)
        found = list(Matcher(answers).match(rows))
    unmatched = _gathered([each for each in found if isinstance(each, Miss)]) + unmatched
    differences = _differences([each for each in found if isinstance(each, Match)], answers, tolerance)
    if not differences:
        raise _nothing_compared(paths, unmatched, answers)
    differences.sort(key=lambda each: -each.ratio)
    failures = [each for each in differences if each.ratio > 1]
    return CompareOutcome(
        passed=not failures,
        tolerance=float(tolerance),
        compared=len(differences),
        failed=len(failures),
        failed_frames=_in_order({each.frame for each in failures}, [row.frame for row in rows]),
        failed_joints=_in_order(
            {each.joint for each in failures if not each.frame}, [row.joint for row in rows]
        ),
        tables=_tallies(differences),
        worst=tuple(failures[:_MOST_LISTED] or differences[:_LISTED_WHEN_PASSED]),
        unmatched=tuple(unmatched),
        sections=(used_section_checks(document) or None) if KEY in document else None,
        warnings=tuple(dict.fromkeys([*answers.warnings, *warnings, *map(str, unmatched)])),
        _all=differences,
        _document=document,
    )


def _read(document: Document, paths: Sequence[Path]) -> tuple[list[ResultRow], list[Unmatched], list[str]]:
    rows: list[ResultRow] = []
    unmatched, warnings = [], []
    for path in _files(paths):
        document.inputs.add(path)
        tables = result_tables(read_database(path), document.units)
        rows += tables.rows
        reason = "femsec doesn't compare this table"
        unmatched += [Unmatched(title, reason, (), count) for title, count in tables.passed_over.items()]
        warnings += [
            f"{title} states no units, and is taken to be in {document.units}"
            for title in tables.without_units
        ]
        if not tables.rows and not tables.passed_over:
            warnings.append(f"{path} holds no result table")
    return rows, unmatched, warnings


def _files(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the CSV files in it."""
    return [
        file
        for path in paths
        for file in (
            sorted(each for each in path.iterdir() if each.suffix.lower() == ".csv")
            if path.is_dir()
            else [path]
        )
    ]


def _differences(matches: Sequence[Match], answers: Answers, tolerance: float) -> list[Difference]:
    largest: dict[tuple[object, str, Dimension], float] = {}
    for match in matches:
        row = match.row
        for name, each in row.values.items():
            key = (row.kind, row.case, row.kind.quantities[name])
            largest[key] = max(largest.get(key, 0.0), abs(each.value))
    length = float(answers.lengths.max())
    floors = _noise_floors(largest, length)
    differences = []
    for match in matches:
        row = match.row
        station = row.station.value if row.station else None
        mode = None if row.kind.names else row.mode
        step = row.step.title() if row.step in ("max", "min") else None
        labels = (row.kind.title, row.case, step, row.frame or None, row.joint or None, station, mode)
        values = zip(match.ours.tolist(), (match.slack + 0 * match.ours).tolist(), strict=True)
        for (name, dimension), (ours, slack) in zip(row.kind.quantities.items(), values, strict=True):
            if (printed := row.values.get(name)) is None:
                continue
            size, noise = abs(printed.value), _NOISE * abs(ours)
            if row.kind.names:
                size = max(size, _SMALL * largest[row.kind, row.case, dimension])
                noise += floors[row.kind, row.case, dimension]
            allowed = printed.rounding + slack + tolerance * size + noise
            gap = abs(ours - printed.value)
            ratio = gap / allowed if allowed else math.inf if gap else 0.0
            differences.append(
                Difference(*labels, name, printed.value, ours, allowed, ratio, row.where, dimension)
            )
    return differences


def _noise_floors(
    largest: Mapping[tuple[object, str, Dimension], float], length: float
) -> dict[tuple[object, str, Dimension], float]:
    """A truss's moments are all round-off, and so are a freely warming frame's forces: other columns tell."""
    anywhere: dict[Dimension, float] = {}
    for (_, _, dimension), value in largest.items():
        anywhere[dimension] = max(anywhere.get(dimension, 0.0), value)
    floors = {}
    for key in largest:
        partner, power = _PARTNERS.get(key[2], (key[2], 0))
        floors[key] = _NOISE * max(anywhere[key[2]], anywhere.get(partner, 0.0) * length**power)
    return floors


def _tallies(differences: Sequence[Difference]) -> dict[str, Tally]:
    ratios = {
        kind.title: np.array([each.ratio for each in differences if each.table == kind.title])
        for kind in KINDS
    }
    return {
        title: Tally(len(own), int((own > 1).sum()), float(own.max()))
        for title, own in ratios.items()
        if len(own)
    }


def _gathered(misses: Sequence[Miss]) -> list[Unmatched]:
    groups: dict[tuple[str, str], list[str]] = {}
    for miss in misses:
        groups.setdefault((miss.row.kind.title, miss.reason), []).append(miss.name)
    return [Unmatched(*key, tuple(dict.fromkeys(names)), len(names)) for key, names in groups.items()]


def _in_order(chosen: set[str | None], names: Sequence[str]) -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(names) if name in chosen)


def _nothing_compared(paths: Sequence[Path], unmatched: Sequence[Unmatched], answers: Answers) -> InputError:
    where = ", ".join(map(str, paths))
    if not unmatched:
        remedy = f"Export any of these from SAP2000: {', '.join(kind.title for kind in KINDS)}."
        return InputError("nothing was compared: there is no result table with values", remedy, where)
    lines = [
        *map(str, unmatched[:6]),
        f"The model has the cases {some(answers.cases) or '(none)'}, the joints {some(answers.joints)} "
        f"and the frames {some(answers.frames)}. Use the same names in both.",
    ]
    return InputError("nothing was compared: no row matches the model", "\n".join(lines), where)
