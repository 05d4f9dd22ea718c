"""How large an input may be. Each limit is tested before the memory it guards is taken."""

FILE_BYTES = 64 * 2**20
UNPACKED_BYTES = 256 * 2**20  # of a workbook
CELLS = 20_000_000
OPERATIONS = 500_000
OPTIONS = 2_000_000
MACHINES = 10_000
LINE_BYTES = 8 * 2**20  # unless the file is JSON
LINES = OPTIONS + 1_000
COLUMNS = 2 * MACHINES + 100
NAME_LENGTH = 1_000
NUMBER = 10**12
EXACT_DECIMALS = 9  # a number with more is a spreadsheet's fraction, such as a third
ROUNDED_DECIMALS = 6


def too_many(what: str, limit: int) -> str:
    return f"has more than {limit:,} {what}, which is the limit"
