"""What can go wrong. Each error pickles."""


class Error(Exception):
    """The base of every error of this package."""


class InputError(Error):
    """A file cannot be read, is not valid, or is past a limit."""

    def __init__(self, message: str, file: str, line: int | None, cause: str) -> None:
        super().__init__(message, file, line, cause)
        self.file, self.line, self.cause = file, line, cause

    def __str__(self) -> str:
        return str(self.args[0])


class UsageError(Error, ValueError):
    """The call was wrong, and changed nothing."""


class ReplayError(Error):
    """A well-formed witness shows no failure."""


class CertificateError(Error):
    """A well-formed certificate does not show its model safe."""


class InternalError(Error):
    """wordbmc caught itself in a mistake, or a worker was lost. This is never a verdict."""
