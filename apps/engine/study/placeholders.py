"""What people type into a cell that they have nothing for."""

from apps.engine.fields import fold

PLACEHOLDERS = {"none", "n/a", "na", "n.a.", "tbd", "tba", "keine", "ninguno", "ninguna", "无", "ندارد"}


def is_blank(text: str) -> bool:
    return not any(map(str.isalnum, text)) or (len(text) < 10 and fold(text) in PLACEHOLDERS)
