"""How large a study may be."""

MAX_ID_LENGTH = 64
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 10_000
MAX_FAILURE_MODES = 20_000
MAX_MEMBERS = 500
# Failure modes × members × factors. The methods hold a few float arrays of this size at once.
MAX_RATING_CELLS = 6_000_000

MIN_FACTORS, MAX_FACTORS = 2, 6
MIN_TERMS, MAX_TERMS = 2, 20
MAX_CODE_LENGTH = 16
MAX_TOP = 100
