class RigError(Exception):
    """Rig could not give a result."""


class InputError(RigError, ValueError):
    """The call, the samples or a file is wrong. The message names the cause and the place."""


class RigWarning(UserWarning):
    """A reason to look twice at a result. Its code is a fixed word that a script can test."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
