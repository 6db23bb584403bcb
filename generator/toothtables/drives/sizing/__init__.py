"""The preliminary sizing of a drive: its modules, centre distances, safeties and shafts, from the motor's power."""

from toothtables.drives.sizing.request import SizingRequest, read_request
from toothtables.drives.sizing.results import Measures, Sizing
from toothtables.drives.sizing.sizer import Sizer, size_drive

__all__ = ["Measures", "Sizer", "Sizing", "SizingRequest", "read_request", "size_drive"]
