"""`python -m sudoclink` is the `sudoclink` command."""

import sys

from sudoclink.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
