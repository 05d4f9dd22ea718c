"""How the builder reports what is wrong with a spec: by the table and the line that it is in."""

from collections.abc import Callable
from dataclasses import dataclass

from fjsp.errors import InputError, MistakeLog, with_advice
from fjsp.model.specs import ShopSpec

MOST_OFFERED = 8  # known names, in a message about an unknown one


@dataclass(frozen=True)
class SpecReporter:
    """Sends warnings to a callback, and mistakes to a log. Where the log returns, the builder uses a stand-in."""

    spec: ShopSpec
    on_warning: Callable[[InputError], None]
    mistakes: MistakeLog

    def warn(self, table: str, cause: str, line: int | None = None) -> None:
        self.on_warning(self.spec.error(table, cause, line))

    def reject(
        self,
        table: str,
        cause: str,
        line: int | None,
        *,
        column: str | None = None,
        advice: str | None = None,
        is_excused: bool = False,
    ) -> None:
        """Report a row's mistake. A spec has no headings, so `column` is the role. See `MistakeLog.record`."""
        error = InputError(with_advice(cause, advice), self.spec.place_of(table), line, column=column, advice=advice)
        self.mistakes.record(error, is_excused=is_excused)

    def is_faulty(self, table: str, line: int | None) -> bool:
        return self.mistakes.is_faulty(self.spec.place_of(table), line)

    def has_lost_names(self, table: str) -> bool:
        return self.mistakes.has_lost_names(self.spec.place_of(table))
