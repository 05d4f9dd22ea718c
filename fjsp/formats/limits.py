"""How large an input may be. Each limit is tested before the memory it guards is taken."""

from fjsp.model.limits import MACHINES as MACHINES
from fjsp.model.limits import OPERATIONS as OPERATIONS
from fjsp.model.limits import OPTIONS as OPTIONS
from fjsp.model.limits import too_many as too_many

MIB = 2**20
FILE_BYTES = 64 * MIB
UNPACKED_BYTES = 256 * MIB  # of a workbook
LINE_BYTES = 8 * MIB  # unless the file is JSON
CELLS = 20_000_000  # of a table, or of all sheets of a workbook
LINES = OPTIONS + 1_000  # a row for each option, and some titles
COLUMNS = 2 * MACHINES + 100  # a time and a cost for each machine, and some others
NAME_LENGTH = 1_000  # in characters
NUMBER = 10**12  # the largest time or cost
EXACT_DECIMALS = 9  # a number with more is a spreadsheet's fraction, such as a third
ROUNDED_DECIMALS = 6  # what such a fraction is rounded to
