"""Where every part of a sized drive stands along its shafts. Whatever prints or draws a drive only reads a `Layout`."""

from toothtables.drives.layout.model import Layout

__all__ = ["Layout"]
