"""Tooth-number tables for machine-tool gearboxes."""

__version__ = "0.1.0"
