"""Expected failures. Each message names the value, the cause and the way out."""


class HeartdrumError(Exception):
    """Root of every failure that a user can cause or cure."""


class ReadError(HeartdrumError):
    """A file holds no beats that can be read."""


class AmbiguousFileError(ReadError):
    """A file can be read once the user supplies the reading option named by `option`."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class NotEnoughDataError(HeartdrumError):
    """A recording lacks what an analysis needs: length, variation or a channel."""


class ParameterError(HeartdrumError, ValueError):
    """An argument is outside what a function accepts."""
