"""How much a file may hold. docs/files.md states these for users."""

MB = 1_000_000

UPLOAD_BYTES = 20 * MB
REGISTER_UPLOAD_BYTES = 2000 * MB

UNPACKED_TEXT_BYTES = 20_000 * MB  # streamed; ANATEL's national export is about 5 GB
UNPACKED_WORKBOOK_BYTES = 400 * MB
UNPACKED_KML_BYTES = 50 * MB
LINE_CHARACTERS = 100_000
XML_DEPTH = 100
KML_TAGS = 1_000_000  # a hundred for each pin

WORKBOOK_MEMORY_BYTES = 2000 * MB
WORKBOOK_SECONDS = 60

HOPS = 100
ROWS_OF_A_HOP = 48  # one for each carrier
HOP_ROWS = HOPS * ROWS_OF_A_HOP
STATION_ROWS = 10_000
CATALOGUE_ROWS = 10_000
RADIO_ROWS = 250_000  # one for each mode
LINK_ROWS = 1_000_000
MOSAICO_ROWS = 50_000_000

SHEET_ROWS = 1 << 20  # all that a sheet holds, and so the most empty rows that one can leave
COLUMNS = 1000  # that hold anything
SHEET_CELLS = 1_000_000_000  # from A1 to the farthest filled cell

# Titles, notes and empty rows that may come before the header.
ROWS_ABOVE_HEADER = 200
PROBLEMS_LISTED = 10_000
