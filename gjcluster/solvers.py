"""Lets the pickles of release 1.0 open. They name two classes whose modules have moved.

They also name classes in `api`, `words`, `arithmetic.bounds` and `limits`, which therefore keep
their places and fields.
"""

import sys

from gjcluster.clusters import equations
from gjcluster.transfer import debruijn

sys.modules[f"{__name__}.clusters"] = equations
sys.modules[f"{__name__}.debruijn"] = debruijn
