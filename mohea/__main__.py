from mohea.cli import main

main(prog_name="mohea")
