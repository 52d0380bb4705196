"""``python -m gjcluster``."""

import sys

from gjcluster.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
