"""Several tables of orders, or of machines, as one: the main table looks up in the others what it lacks."""

from collections import defaultdict
from dataclasses import replace

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.lists import as_list
from fjsp.formats.columns.schemas import IGNORE, KEY
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.links import JOB_TOPICS, MACHINE_TOPICS, are_distinct, column_with, key_of, keys_in, looked_up
from fjsp.formats.shop.shop_tables import ShopColumns
from fjsp.formats.text.headings import table_kind
from fjsp.messages import quoted

_KEY_ROLES = {"orders": ("order", "product"), "machines": ("machine",)}
_TOPICS = {"orders": (*JOB_TOPICS, "name"), "machines": (*MACHINE_TOPICS, "name")}


def merge_tables(shop: ShopColumns, kind: str, used: set[str]) -> None:
    """Put the main table of a kind first, and leave out those that share no key with it. The routings name `used`."""
    tables = shop.all(kind)
    if len(tables) < 2:
        return

    def fitness(columns: Columns) -> tuple[bool, int, int, int]:
        keys = _keys_of(columns)
        has_keys = keys is not None and are_distinct(keys)
        return has_keys, len(used & keys_in(*columns.table.columns)), len(columns.table.body), len(columns.roles)

    main, *others = sorted(tables, key=fitness, reverse=True)
    shop.sides[kind] = [main]
    for other in others:
        if _lend(other, main):
            shop.sides[kind].append(other)
        elif kind == "orders" and table_kind(other.source.title) == table_kind(main.source.title) == kind:
            cause = f"both {quoted(main.source.title)} and {quoted(other.source.title)} could hold the {kind}"
            raise InputError(f"{cause}; rename one", other.source.path)
        else:
            other.source.warn(f"was not read, as it shares no names with the {kind} in {quoted(main.source.title)}")
            other.source.findings.left_out.append(f"the table {quoted(other.source.title)}")
            other.source.findings.unread_names |= keys_in(*other.table.columns)


def _keys_of(columns: Columns) -> Column | None:
    return next((columns[role] for role in _KEY_ROLES[columns.schema.name] if role in columns), None)


def _lend(lender: Columns, main: Columns) -> bool:
    """Give the main table the columns that only a lender has, and say whether the two share a key."""
    keys = _keys_of(lender)
    if keys is None:
        return False
    index = column_with(enumerate(main.table.columns), keys_in(keys), _TOPICS[main.schema.name])
    if index is None:
        return False
    wanted = main.table.columns[index]
    is_distinct = are_distinct(keys)
    for position, role in list(lender.roles.items()):
        column = lender.table.columns[position]
        if column is keys or role == IGNORE:
            continue
        if role in main or role == "weekday" or not (is_distinct or role == "calendar"):
            del lender.roles[position]
        else:
            main.derived[role] = looked_up(column if is_distinct else _as_lists(column, keys), keys, wanted)
    if main.schema.name == "orders":
        main.roles.setdefault(index, KEY)
    return True


def _as_lists(column: Column, keys: Column) -> Column:
    """A column in which each row lists the cells of all rows with its key."""
    by_key = defaultdict(list)
    for key, name in zip(keys.cells, column.names(), strict=True):
        by_key[key_of(key)].append(name)
    return replace(column, cells=[as_list(filter(None, by_key[key_of(key)])) for key in keys.cells])
