"""How much longer than listed a shop's operations are allowed to take."""

from dataclasses import dataclass

PER_MILLE = 1000
USUAL_PER_MILLE = 200  # what `auto` takes while nothing is known, and what judges risk in a run without an allowance


@dataclass(frozen=True)
class Allowance:
    """Thousandths of an operation's listed time."""

    usual: int
    by_machine: tuple[tuple[str, int], ...] = ()  # (name, thousandths) for the machines that have their own
    reason: str = ""  # why `auto` took these

    def on(self, machine: str) -> int:
        return dict(self.by_machine).get(machine, self.usual)


def percent_text(per_mille: int) -> str:
    """An allowance as it is typed: 20%, or 12.5%."""
    return f"{per_mille / 10:g}%"
