import numpy as np
import pytest

from femsec.optimize.plans import METHODS
from femsec.optimize.variables import Continuous, Stepped
from tests.optimize.support import problem, solve

SQUARE = [Continuous("x", 0.0, 1.0), Continuous("y", 0.0, 1.0)]


@pytest.mark.parametrize("method", METHODS)
def test_a_concave_front_is_followed_evenly_from_end_to_end(method):
    """No weighted sum reaches the inside of this front, and each end has a tie to break."""
    posed = problem(SQUARE, [lambda x, y: x, lambda x, y: 1000 * (1 - x**2 + y)])
    found, _ = solve(posed, method=method, points=7, effort=0.2)
    first, second = np.array([record.objectives for record in found.front]).T
    assert second == pytest.approx(1000 * (1 - first**2), abs=0.05)
    assert (first[0], first[-1]) == pytest.approx((0, 1), abs=1e-6)
    assert len(first) >= 7
    assert np.diff(first).max() < 0.4


def test_three_objectives_give_a_surface():
    cube = [*SQUARE, Continuous("z", 0.0, 1.0)]
    objectives = [lambda *point, axis=axis: -point[axis] for axis in range(3)]
    found, _ = solve(
        problem(cube, objectives, [lambda *point: np.dot(point, point) - 1]), points=10, effort=0.3
    )
    assert len(found.front) >= 10
    assert [np.linalg.norm(record.objectives) for record in found.front] == pytest.approx(
        [1] * len(found.front), abs=1e-4
    )


def test_a_discrete_front_holds_each_design_once():
    found, _ = solve(problem([Stepped("n", 1.0, 1.0, 4)], [lambda n: n, lambda n: 1 / n]))
    assert [record.objectives[0] for record in found.front] == [1, 2, 3, 4]
    assert found.best.objectives[0] == 2


def test_objectives_that_agree_give_one_design():
    found, design = solve(problem(SQUARE, [lambda x, y: 1 + x + y, lambda x, y: 1 + 2 * x + y]), effort=0.2)
    assert len(found.front) == 1
    assert design == (0, 0)
