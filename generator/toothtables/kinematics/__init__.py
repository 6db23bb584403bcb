"""Pure mathematics: series, formulas, errors, grades and the constant pair. No I/O, no numba."""
