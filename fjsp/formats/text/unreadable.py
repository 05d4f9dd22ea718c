"""The error of the pure parsers, which know neither the file nor the option that a text came from."""

from fjsp.errors import with_advice


class UnreadableError(ValueError):
    """A text cannot be read. `fault` is the rest of a sentence about it, such as "is not a number"."""

    def __init__(self, fault: str, advice: str | None = None) -> None:
        super().__init__(with_advice(fault, advice))
        self.fault = fault
        self.advice = advice
