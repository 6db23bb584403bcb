"""Building an edition: search, publish into a staging folder, then swap it in."""

from toothtables.building.searching import search_edition

__all__ = ["search_edition"]
