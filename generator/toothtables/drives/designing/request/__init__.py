"""Step 1: what the designer asks for, read and checked."""

from toothtables.drives.designing.request.model import Aim, Progress, Request, Speeds

__all__ = ["Aim", "Progress", "Request", "Speeds"]
