"""Draws the README's picture: `python docs/picture.py`."""

from pathlib import Path

from matplotlib.figure import Figure

import femsec

beam = femsec.load("example:laminated-beam").beam()
figure = Figure(figsize=(12, 3.6), layout="constrained")
figure.get_layout_engine().set(wspace=0.08)
beam.section.plot_warping(figure.add_subplot(1, 3, 1)).set_title("Warping function")
beam.plot_buckling(1, ax=figure.add_subplot(1, 3, 2, projection="3d"))
beam.plot_local_mode(ax=figure.add_subplot(1, 3, 3))
figure.axes[-1].set_title(f"Local buckling: {figure.axes[-1].get_title()}", fontsize="medium")
figure.savefig(Path(__file__).with_name("laminated-beam.png"), dpi=100)
