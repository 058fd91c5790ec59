"""What can go wrong. Each message names the cause and the remedy, in the options of the command line.

`api.calls` turns those into keywords for Python.
"""


class FishcountError(ValueError):
    """The base of every error that fishcount raises on purpose."""


class RequestError(FishcountError):
    """A request that is malformed, or has no finite or no defined answer."""


class LimitError(FishcountError):
    """A request that would take too long, or would not fit in memory."""


class FileError(FishcountError):
    """A file that cannot be read or written, or whose text cannot be understood."""


class ObjectError(FishcountError):
    """A value that is well formed, but is not an object of its form."""


class DisagreementError(FishcountError):
    """Two routes to the same count gave different results."""
