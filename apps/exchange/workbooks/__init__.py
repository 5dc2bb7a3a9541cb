"""The full workbook: writing it, having the worker build a large one, and keeping that until a change."""
