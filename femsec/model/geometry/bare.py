"""The model that stands for a drawing or a mesh given on its own."""

from pathlib import Path

from femsec.model.document import Document
from femsec.model.geometry.imported import figure_of
from femsec.units import METRES, UNSPECIFIED, Units


def bare_document(path: Path) -> Document:
    """One material with E = 1 and nu = 0. Lengths stay the file's own numbers."""
    metres = figure_of(path).metres
    stated = (
        Units("lbf" if name in ("in", "ft") else "N", name) for name in METRES if METRES[name] == metres
    )
    tables = {
        "materials": {"unit": {"E": 1.0, "nu": 0.0}},
        "section": {"parts": [{"shape": "file", "path": path.name, "material": "unit"}]},
    }
    return Document(tables, next(stated, UNSPECIFIED), str(path), path)
