"""From a requirement to finished drives. `pipeline.py` takes the steps in order, as the architecture tells them."""

from toothtables.drives.designing.api import design
from toothtables.drives.designing.results import Design, Designs

__all__ = ["Design", "Designs", "design"]
