"""Run the command line as ``python -m cyclolab``."""

from cyclolab.cli.main import main

if __name__ == "__main__":
    main()
