"""The ways in which a run ends early. Each carries the front so far, or None if there was none yet."""

from mohea.results.result import Result


class RunError(RuntimeError):
    """The variator or the selector failed."""

    def __init__(self, message: str, result: Result | None = None) -> None:
        super().__init__(message)
        self.result = result


class SelectorRefused(RunError):
    """An external selector failed before it had answered once, so there has been no search."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended the run."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__()
        self.result = result
