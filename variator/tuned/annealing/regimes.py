"""How a run's chains are paced and how warm they are. That depends on the objectives, and on what a step costs."""

from typing import NamedTuple


class TemperatureRange(NamedTuple):
    """The two ends of a whole cooling."""

    hot: float
    cold: float


class Regime(NamedTuple):
    """The constants that differ between kinds of run. The defaults are for chains that only sweep."""

    heat: TemperatureRange  # in typical savings
    long_share: float  # of a cycle, for its long cooling
    chase_share: float = 0.0  # of a cycle, for the chase before that; polishes have the rest
    polishes: int = 16  # in a cycle that has room for as many
    first_cycle: int = 3  # its length, in generations
    growth: int = 3  # from one cycle's length to the next
    pass_share: float = 0.0  # of a stretch's effort in a small shop, for passes; sweeps have the rest
    size_powers: TemperatureRange = TemperatureRange(0.0, 0.0)  # of the shop's smallness, on the two temperatures
    melts: bool = False  # whether a cooling begins hot enough to undo a changeover, and to make an order late
    most_warmth: float = 0.85  # of a polish
    push_heat: float = 1.0  # the factor on the first temperature of a chain that pushes the end
    push_hardening: float = 2.0  # the factor by which that chain's rate grows as it cools


# A pass keeps deadlines however hot it is, so a chain that pushes the end saves cost without losing what a chase found.
TRADING_BY_PASSES = Regime(
    heat=TemperatureRange(1.0, 0.015),
    long_share=0.5,
    chase_share=0.12,
    polishes=12,
    first_cycle=4,
    growth=2,
    pass_share=0.4,
    melts=True,
    most_warmth=0.75,
    push_hardening=8.0,
)
# A sweep takes longer in a larger shop. Its chains then have fewer steps to mend what heat breaks, so they run cooler.
TRADING_BY_SWEEPS = Regime(
    heat=TemperatureRange(1.0, 0.035), long_share=0.4, size_powers=TemperatureRange(0.9, 0.45), push_heat=8.0
)

# With no sum to trade against, the front is one point, and long coolings have most of the time.
LONGEST_TIME_ALONE = Regime(heat=TemperatureRange(0.35, 0.05), long_share=0.75)
TARDINESS_ALONE = Regime(heat=TemperatureRange(2.6, 0.35), long_share=0.75)
TARDINESS_WITH_CHASE = TARDINESS_ALONE._replace(long_share=0.72, chase_share=0.15, polishes=8)


def regime_for(is_trading: bool, tardiness_leads: bool, only_sweeps: bool) -> Regime:
    if is_trading:
        return TRADING_BY_SWEEPS if only_sweeps else TRADING_BY_PASSES
    if tardiness_leads:
        return TARDINESS_ALONE if only_sweeps else TARDINESS_WITH_CHASE
    return LONGEST_TIME_ALONE
