"""Which method solves a model's section, and the section as the anisotropic method solves it."""

from typing import TYPE_CHECKING, Literal

from femsec.errors import InputError, located
from femsec.model.document import Document, per_document
from femsec.model.section.build import section_key, section_layout, section_spec
from femsec.section.anisotropic.choice import (
    Doubt,
    Gravity,
    doubt_about_fills,
    doubt_about_stacking,
    is_ruled_by_cells,
)

if TYPE_CHECKING:
    from femsec.section.anisotropic.analysis import SearchMesh
    from femsec.section.anisotropic.solved import AnisotropicSection


def chosen_method(document: Document, name: str | None = None) -> Literal["saint-venant", "anisotropic"]:
    method, layout = section_spec(document, name).method, section_layout(document, name)
    if layout.pieces > 1 and (doubt := doubt_about_fills(layout)) and doubt.gravity == Gravity.COUPLING:
        cause = f"{doubt.cause}, so the section's {layout.pieces} separate pieces have no stiffness as one"
        raise InputError(cause, "Join them along an edge, or solve each as a section of its own.", doubt.part)
    if method == "anisotropic":
        return method
    doubt = _doubt(document, name)
    if method == "auto":
        return "anisotropic" if doubt and doubt.gravity > Gravity.NOTED else "saint-venant"
    if doubt and doubt.gravity == Gravity.COUPLING:
        cause = f"{doubt.cause}, and the Saint-Venant method can't show the coupling that this gives"
        raise InputError(cause, 'Set method = "auto" or "anisotropic".', doubt.part)
    return method


def method_warnings(document: Document, name: str | None = None) -> tuple[str, ...]:
    """Where the Saint-Venant method is used although its equivalent moduli miss something."""
    if chosen_method(document, name) == "anisotropic" or not (doubt := _doubt(document, name)):
        return ()
    return (f'{doubt.part}: {doubt.cause}; method = "anisotropic" takes the plies one by one',)


@per_document
def anisotropic_section(document: Document, name: str | None = None) -> "AnisotropicSection":
    from femsec.section.anisotropic.analysis import analyse, analyse_in_search

    spec, layout = section_spec(document, name), section_layout(document, name)
    with located(section_key(document, name)):
        if document.template is None:
            return analyse(layout, spec.tolerance, spec.mesh_size, spec.criterion)
        return analyse_in_search(
            layout, _search_mesh(document.template, name), spec.mesh_size, spec.criterion
        )


@per_document
def _doubt(document: Document, name: str | None) -> Doubt | None:
    layout = section_layout(document, name)
    if (doubt := doubt_about_fills(layout)) or (document.template and _is_closed(document.template, name)):
        return doubt
    return doubt_about_stacking(layout)


@per_document
def _is_closed(template: Document, name: str | None) -> bool:
    """Spares the designs around a closed section a check that could only end in a warning."""
    try:
        return is_ruled_by_cells(section_layout(template, name))
    except InputError:
        return False


@per_document
def _search_mesh(template: Document, name: str | None) -> "SearchMesh | None":
    from femsec.section.anisotropic.analysis import SearchMesh

    try:
        return SearchMesh(section_layout(template, name), section_spec(template, name).mesh_size)
    except InputError:
        return None
