"""Edits an xlsx or xlsm in place. It knows cells and formulas, and nothing of FMEA."""
