from variator.program import main

main()
