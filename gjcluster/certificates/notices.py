"""What the maker of a certificate is told about checking it."""

import os
from typing import NamedTuple

from gjcluster.base.advice import Ask, Blank, Message, Option
from gjcluster.base.files import PathLike


class Notice(NamedTuple):
    effort: int | None = None  # if the default is not enough
    slow_seconds: int | None = None  # of checking version 1, if version 2 would be far quicker

    def check(self, path: PathLike | None) -> Ask:
        """The question that checks the certificate at `path`."""
        name = Blank("text") if path is None else os.fsdecode(path)
        if name.lstrip().startswith(("-", "{")):  # or it would be read as an option, or as JSON
            name = os.path.join(os.curdir, name)
        return Ask("verify", Option("effort", self.effort) if self.effort else None, name)

    def message(self, path: PathLike | None, version: str = "version") -> Message | None:
        """`version` is the name of the argument that chooses one."""
        if self.effort:
            return Message(("checking this certificate needs ", self.check(path)))
        if self.slow_seconds:
            return Message(
                f"checking this certificate of version 1 takes about {self.slow_seconds} s",
                (("give ", Option(version, 2), " for one that is far quicker"),),
            )
        return None
