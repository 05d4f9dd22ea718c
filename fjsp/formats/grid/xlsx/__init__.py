"""From an .xlsx file to the cells that a spreadsheet shows.

openpyxl takes ten times as long, and python-calamine gives neither number formats nor formulas.
"""
