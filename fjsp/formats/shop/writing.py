"""A shop as tables: the reverse of reading."""

from collections.abc import Iterator

from fjsp.formats.tables.lists import as_list
from fjsp.formats.writing import Value
from fjsp.model.instance import Instance


def long_rows(instance: Instance) -> Iterator[tuple[Value, ...]]:
    """The table of an instance, headings first."""
    width = 5 if instance.has_costs else 4
    clock, money = instance.time_scale, instance.cost_scale
    time, cost = (f"{name} ({unit})" if unit else name for name, unit in (("time", clock.unit), ("cost", money.unit)))
    machines = [as_list([name]) for name in instance.machines]
    yield ("job", "operation", "machine", time, cost)[:width] + ("description",) * bool(instance.descriptions)
    arrays = (instance.option_operation, instance.option_machine, instance.option_time, instance.option_cost)
    for operation, machine, ticks, price in zip(*(array.tolist() for array in arrays), strict=True):
        job, label = instance.operations[operation]
        row = (job, label, machines[machine], clock.number(ticks), money.number(price))
        yield row[:width] + instance.descriptions[operation : operation + 1]
