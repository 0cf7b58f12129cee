import pytest
from matplotlib.figure import Figure

import femsec


def compared(folder):
    frame = femsec.load("example:portal-frame")
    frame.export("xlsx", folder / "results.xlsx")
    return frame.compare(folder / "results.xlsx")


@pytest.mark.parametrize(
    ("plot", "result"),
    [
        ("plot_sharing", lambda _: femsec.load("example:arch-dam-cylindrical").collapse()),
        ("plot_drifts", lambda _: femsec.load("example:braced-frame-a").frame()),
        ("plot_utilisation", lambda _: femsec.load("example:truss-200").frame()),
        ("plot_agreement", compared),
    ],
)
def test_a_plot_draws_on_the_callers_axes(plot, result, tmp_path):
    ax = Figure().add_subplot(projection="3d" if plot == "plot_utilisation" else None)
    assert getattr(result(tmp_path), plot)(ax=ax) is ax
    assert ax.has_data()
