"""Drawings as inline SVG. `svg.Drawing` builds them all, and `plot.Plot` makes a plot of lines and points."""

from toothtables.publish.diagrams.chart import speed_chart
from toothtables.publish.diagrams.errors import error_plot
from toothtables.publish.diagrams.grid import structural_grid
from toothtables.publish.diagrams.scheme import kinematic_scheme

__all__ = ["error_plot", "kinematic_scheme", "speed_chart", "structural_grid"]
