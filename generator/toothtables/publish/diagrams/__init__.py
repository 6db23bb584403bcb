"""Drawings as inline SVG. `svg.Drawing` builds them all, and `plot.Plot` makes a plot of lines and points."""
