from valuation.cli.app import main

main()
