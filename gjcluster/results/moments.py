"""The mean and the variance of a number of occurrences."""

from typing import Any, Self

from gjcluster.arithmetic.symbols import Native
from gjcluster.base.pickling import Data, Storable


class Moments(tuple[Any, Any], Storable):
    """The pair (mean, variance). As formulas, they hold for every n from `holds_from` on."""

    holds_from: int

    def __new__(cls, mean: Native, variance: Native, holds_from: int = 0) -> Self:
        moments = super().__new__(cls, (mean, variance))
        vars(moments)["holds_from"] = holds_from
        return moments

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Moments cannot be changed")

    def _to_data(self) -> Data:
        return {"mean": self.mean, "variance": self.variance, "holds_from": self.holds_from}

    @property
    def mean(self) -> Native:
        return self[0]

    @property
    def variance(self) -> Native:
        return self[1]

    def __repr__(self) -> str:
        return f"Moments(mean={self.mean}, variance={self.variance}, holds_from={self.holds_from})"
