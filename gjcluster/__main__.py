"""``python -m gjcluster``."""

import sys

from gjcluster.cli.process import run

if __name__ == "__main__":
    sys.exit(run())
