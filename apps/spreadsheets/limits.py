"""The largest input that Riskroom reads. Each limit lies well above real use."""

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 120 * MEGABYTE
MAX_ARCHIVE_PARTS = 5_000
MAX_SHEETS = 200
MAX_ROWS = 20_000
# Room for a title block and a header above MAX_ROWS rows, and for blank rows between them.
MAX_FILLED_ROWS = MAX_ROWS + 100
MAX_ROW_NUMBER = 50_000
MAX_COLUMNS = 4_000
# Counted over the rectangle from A1 to the last filled cell of every sheet, since that is what takes memory.
MAX_CELLS = 2_000_000
MAX_CHARACTERS = 40_000_000

MAX_JSON_DEPTH = 32
MAX_JSON_VALUES = 2_000_000

MAX_WORKBOOK_MEMORY_BYTES = 400 * MEGABYTE
MAX_WORKBOOK_SECONDS = 20
