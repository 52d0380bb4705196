"""NumPy and gmpy2, loaded at their first use.

The help reads the families and the commands, and must not wait for a numerical library. The
modules that those import take the two libraries from here.
"""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["Array", "Table", "gmpy2", "np"]


class _Deferred:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> object:
        value = getattr(importlib.import_module(self._module), name)
        setattr(self, name, value)  # the next use does not come here
        return value


if TYPE_CHECKING:
    import gmpy2
    import numpy as np
    from numpy.typing import NDArray

    Array = NDArray[Any]
    Table = NDArray[np.int32]
else:
    gmpy2, np = _Deferred("gmpy2"), _Deferred("numpy")
    Array = Table = Any
