"""A presentation as plain text."""

import textwrap
from collections.abc import Iterator

from femsec.files import printable
from femsec.report.presentation import Presentation, Table, shown

_WIDTH = 110


def as_text(presentation: Presentation) -> str:
    """The verdict and the governing results come last, where a terminal leaves them in view."""
    tables = [table for table in (*presentation.tables, presentation.governing) if not table.detail]
    blocks = [
        [presentation.title],
        *(list(_lines(table)) for table in tables if table.rows),
        textwrap.wrap(presentation.verdict, _WIDTH),
    ]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)


def _lines(table: Table) -> Iterator[str]:
    rows = [list(table.columns), *([shown(cell) for cell in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    alignments = [str.rjust if numeric else str.ljust for numeric in table.numeric_columns]
    header, *body = (
        "  ".join(align(cell, width) for align, cell, width in zip(alignments, row, widths, strict=True))
        for row in rows
    )
    yield table.title
    for line in (header, "-" * min(len(header), _WIDTH), *body):
        yield f"  {line}".rstrip()
    yield from textwrap.wrap(table.note, _WIDTH, initial_indent="  ", subsequent_indent="  ")
