"""Pickles that name only `gjcluster.restore` and plain data, so that modules are free to move."""

import dataclasses
from typing import Any, Self

from gjcluster.base import homes
from gjcluster.base.errors import InputError

Data = dict[str, Any]
Recipe = tuple[object, tuple[str, int, Data]]

VERSION = 2  # `old_pickles.py` reads version 1


def recipe(value: object, data: Data) -> Recipe:
    """What `__reduce__` returns."""
    ours = next(kind for kind in type(value).__mro__ if kind.__module__.startswith("gjcluster."))
    return restore, (ours.__name__, VERSION, data)


class Storable:
    """A dataclass that is stored as its fields, unless it overrides the two conversions.

    The keys are a released format: a class may gain keys, and must go on reading the old ones.
    """

    __slots__ = ()

    def _to_data(self) -> Data:
        assert dataclasses.is_dataclass(self)
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        return cls(**data)

    def __reduce__(self) -> Recipe:
        return recipe(self, self._to_data())


def restore(kind: str, version: int, data: Data) -> object:
    """Rebuild a pickled object. Pickles call this, so it stays in every release."""
    found = homes.find(kind)
    if version != VERSION or not isinstance(found, type):
        raise InputError(f"this pickled {kind} was written by a later release; upgrade gjcluster")
    return found._from_data(data) if issubclass(found, Storable) else found(**data)


restore.__module__ = "gjcluster"  # the name under which pickles know it
