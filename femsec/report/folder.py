"""A result's files in one folder: JSON, tables as CSV, plots as PNG, and its attachments."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from femsec.errors import InputError
from femsec.files import file_stem, refuse_to_replace, replacing
from femsec.formats.tables.write import csv_text
from femsec.model.outcome import Outcome
from femsec.report.axes import png
from femsec.report.presentation import Plot, Presentation, Table

Writer = Callable[[Path], object]


def json_text(outcome: Outcome) -> str:
    return json.dumps(outcome.to_dict(), allow_nan=False)


def write_folder(folder: Path, outcome: Outcome, presentation: Presentation) -> None:
    check_folder(folder)
    writers: dict[Path, Writer] = {}
    for name, suffix, write in _files(outcome, presentation):
        stem = file_stem(name)
        candidates = (
            folder / f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in range(1, len(writers) + 2)
        )
        writers[next(path for path in candidates if path not in writers)] = write
    # Nothing is written unless everything can be.
    for path in writers:
        refuse_to_replace(path, outcome._document.inputs)
    for path, write in writers.items():
        with replacing(path) as scratch:
            write(scratch)


def check_folder(folder: Path) -> None:
    if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
        raise InputError("is a file, or lies under one", "Give the name of a folder.", str(folder))


def _files(outcome: Outcome, presentation: Presentation) -> Iterator[tuple[str, str, Writer]]:
    yield outcome._key, ".json", lambda path: path.write_text(json_text(outcome), encoding="utf-8")
    for attachment in presentation.attachments:
        yield attachment.name, attachment.suffix, attachment.write
    for table in (presentation.governing, *presentation.tables):
        if table.rows:
            yield table.title, ".csv", partial(_write_table, table)
    for plot in (*presentation.drawings, *presentation.plots):
        yield plot.name, ".png", partial(_write_plot, plot)


def _write_table(table: Table, path: Path) -> None:
    path.write_text(csv_text(table.columns, table.rows), encoding="utf-8", newline="")


def _write_plot(plot: Plot, path: Path) -> None:
    path.write_bytes(png(plot))
