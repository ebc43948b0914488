from soilgen.cli import main

main()
