"""Step 6: the answer. The recommended drive, its reason, its alternatives and the front by size, with their words."""
