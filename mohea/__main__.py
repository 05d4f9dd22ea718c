"""`python -m mohea`, which is the same as the command `mohea`."""

from mohea.cli import main

main(prog_name="mohea")
