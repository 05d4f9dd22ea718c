"""How long an option takes for one order. Only this whole time is rounded, and never that of a piece."""

from decimal import Decimal
from fractions import Fraction

from fjsp.model.dates import UNIT_SECONDS, on_date_grain
from fjsp.model.scale import Number, decimals_of
from fjsp.model.specs import MachineSpec, OptionSpec, ShopSpec

_EXACT_DECIMALS = 9  # a time with more stems from an endless fraction, such as a third of a minute a piece
_ROUNDED_DECIMALS = 6  # what such a time is rounded to


def processing_time(spec: ShopSpec, option: OptionSpec, machine: MachineSpec, quantity: Number) -> Number:
    """An operation's time on one machine, in the shop's unit."""
    time = option.time + option.setup + quantity * option.time_per_piece
    speed = option.speed or (None if option.time_per_piece else machine.speed)
    efficiency = option.efficiency * machine.efficiency
    if speed or efficiency != 1:
        exact = Fraction(time)
        if speed:
            hours = Fraction(quantity) / Fraction(speed)
            exact += hours * UNIT_SECONDS["h"] / UNIT_SECONDS[spec.time_unit]
        exact /= Fraction(efficiency)
        unit = spec.time_unit if spec.time_unit in UNIT_SECONDS else "min"
        return on_date_grain(Decimal(exact.numerator) / exact.denominator, unit)
    if spec.start:
        return on_date_grain(time, spec.time_unit)
    if isinstance(time, Decimal) and option.time_per_piece and decimals_of(time) > _EXACT_DECIMALS:
        return round(time, _ROUNDED_DECIMALS)
    return time


def setup_time(spec: ShopSpec, option: OptionSpec, machine: MachineSpec) -> Number:
    """The first part of an operation's time, for which it has its setup needs. It is 0 if it has none."""
    if not option.setup_needs:
        return 0
    return processing_time(spec, option._replace(time=0), machine, quantity=0)
