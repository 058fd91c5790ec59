"""An estimate of what some work will take."""

from typing import NamedTuple

# No size past this one is ever affordable, so none is priced. Floats hold the powers of those up to it.
HUGE = 10**15


class Cost(NamedTuple):
    seconds: float
    memory: float  # in bytes, beyond that of the interpreter; it errs high, since running out is fatal
    widest: float = 0  # the bits of the longest integer

    def then(self, other: "Cost") -> "Cost":
        """The cost of this work followed by the other, which may begin while this still holds its memory."""
        return Cost(self.seconds + other.seconds, self.memory + other.memory, max(self.widest, other.widest))


# Stands in for the estimate of work whose size is past HUGE.
HOPELESS = Cost(1e100, 1e100)
