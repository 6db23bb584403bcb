"""The rest of the drive: bound gears, change gears, planetary trains and ball-screw axes."""
