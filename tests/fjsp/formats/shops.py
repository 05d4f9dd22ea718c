"""Small shops, and a view of an instance that is easy to compare."""

from fjsp.formats.shop.writing import long_rows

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
