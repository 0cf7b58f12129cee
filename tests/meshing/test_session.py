import builtins
from concurrent.futures import ThreadPoolExecutor

import gmsh
import numpy as np
import pytest

from femsec.errors import InputError, SetupError
from femsec.meshing.session import gmsh_model
from femsec.meshing.triangulation import triangulate
from tests.geometry.sketch import laid, shape


def places(_=None):
    return triangulate(laid(shape("rectangle", b=2, h=3, r=0.5))).patches.places


def test_a_callers_own_session_is_left_as_found_and_changes_nothing():
    alone = places()
    assert not gmsh.isInitialized()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for name in ("theirs", "another"):
            gmsh.model.add(name)
        gmsh.model.setCurrent("theirs")
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        before = gmsh.model.list()
        assert np.array_equal(places(), alone)
        assert (gmsh.model.list(), gmsh.model.getCurrent()) == (before, "theirs")
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
    finally:
        gmsh.finalize()


def test_threads_take_turns():
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(places, range(8))
    assert all(np.array_equal(first, other) for other in others)


def test_gmshs_errors_are_refusals():
    with pytest.raises(InputError, match="can't be meshed"), gmsh_model() as session:
        session.model.geo.addPlaneSurface([7])
    assert not gmsh.isInitialized()


@pytest.mark.parametrize(
    ("error", "advice"),
    [(OSError("libGLU.so.1: cannot open"), "libglu1-mesa"), (ImportError(), "python3-gmsh")],
)
def test_a_missing_library_comes_with_advice(monkeypatch, error, advice):
    original = builtins.__import__

    def failing(name, *arguments, **options):
        if name == "gmsh":
            raise error
        return original(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", failing)
    with pytest.raises(SetupError, match=advice):
        places()
