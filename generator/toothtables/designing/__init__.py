"""From a requirement to finished drives."""

from toothtables.designing.answer import design
from toothtables.designing.results import Design, Designs

__all__ = ["Design", "Designs", "design"]
