"""What users type and save, turned into values or into one clear message."""
