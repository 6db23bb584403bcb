"""What changed between two built editions. It reads their data files and computes no row."""
