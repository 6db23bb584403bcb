"""Data files, site, handbooks, diagrams and sheets. Formats numbers, never derives them."""
