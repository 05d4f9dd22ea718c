"""How large an input may be. Each limit is tested before the memory it guards is taken."""

from fjsp.model.limits import MACHINES as MACHINES
from fjsp.model.limits import OPERATIONS as OPERATIONS
from fjsp.model.limits import OPTIONS as OPTIONS
from fjsp.model.limits import too_many as too_many

FILE_BYTES = 64 * 2**20
UNPACKED_BYTES = 256 * 2**20  # of a workbook
CELLS = 20_000_000
LINE_BYTES = 8 * 2**20  # unless the file is JSON
LINES = OPTIONS + 1_000
COLUMNS = 2 * MACHINES + 100
NAME_LENGTH = 1_000
NUMBER = 10**12
EXACT_DECIMALS = 9  # a number with more is a spreadsheet's fraction, such as a third
ROUNDED_DECIMALS = 6
