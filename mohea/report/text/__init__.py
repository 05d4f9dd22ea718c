"""Results and shops in words, the same in the terminal, the workbook and the page."""
