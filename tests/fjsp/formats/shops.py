"""Small shops, and a view of an instance that is easy to compare."""

from datetime import datetime, time, timedelta
from fractions import Fraction

from fjsp.formats.shop.writing import long_rows
from fjsp.model.dates import UNIT_SECONDS

HEAD = "job,operation,machine,time,cost\n"
SHOP = HEAD + "Bracket,1,Lathe A,12,40.5\nBracket,1,Lathe B,9,55\nBracket,2,Mill,2.5,7\nShaft,1,Lathe B,1200,3\n"
OPTIONS = [
    "Bracket|1|Lathe A|12|40.5",
    "Bracket|1|Lathe B|9|55",
    "Bracket|2|Mill|2.5|7",
    "Shaft|1|Lathe B|1200|3",
]


def options(reading):
    return ["|".join(map(str, row)) for row in long_rows(reading.instance)][1:]


def times(reading):
    return [str(row[3]) for row in long_rows(reading.instance)][1:]


def warns(reading, *parts):
    return any(all(part in warning for part in parts) for warning in reading.warnings)


SAW = [["product", "operation", "machine", "time (min)"], ["P", 1, "Saw", 60]]
START = "2027-01-04 06:00"  # a Monday


def saw_with_dues(*dues):
    """The sheets of a shop with one machine, and an order for each due date."""
    orders = [[f"A{number}", "P", due] for number, due in enumerate(dues)]
    return {"routings": SAW, "orders": [["order", "product", "due"], *orders]}


def dues(reading):
    return [reading.instance.moment_text(due) for due in reading.instance.orders.due]


def minutes(shop, ticks):
    return float(Fraction(int(ticks), shop.time_scale.ticks_per_unit) * UNIT_SECONDS[shop.time_scale.unit] / 60)


def steps(reading):
    """Each job's steps in order, as in "Saw 10 | Mill 20 > Oven 5", with times in minutes."""
    shop = reading.instance
    by_job = {job: [] for job in shop.jobs}
    for operation, (job, _) in enumerate(shop.operations):
        offers = [(shop.machines[shop.option_machine[i]], shop.option_time[i]) for i in shop.options_of(operation)]
        by_job[job].append(" | ".join(f"{machine} {minutes(shop, time):g}" for machine, time in sorted(offers)))
    return {job: " > ".join(texts) for job, texts in by_job.items()}


def open_hours(reading, machine, days=7):
    """When a machine is open from the start on, as in "Mon 06:00-14:00"."""
    shop = reading.instance
    until = int(shop.dates.ticks(datetime.combine(shop.start, time()) + timedelta(days=days)))
    stretches = shop.calendar_of(shop.machines.index(machine)).stretches(0, until)
    return [f"{shop.dates.moment(begin):%a %H:%M}-{shop.dates.moment(end):%H:%M}" for begin, end in stretches]


def changeover(reading, machine, job_before, job_after):
    """The minutes that a machine needs between the first operations of two jobs."""
    shop = reading.instance
    operations = (shop.first_operation[shop.jobs.index(job)] for job in (job_before, job_after))
    before, after = (int(shop.changeovers.operation_family[operation]) for operation in operations)
    return minutes(shop, shop.changeovers.between(shop.machines.index(machine), before, after)[0])
