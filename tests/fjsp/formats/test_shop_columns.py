"""Every field of a spec has a declared column, and survives each writer or is named as lost."""

from dataclasses import fields, replace
from decimal import Decimal

import pytest

from fjsp.formats import read_instance, write_instance
from fjsp.formats.shop_columns import (
    NEED_COLUMNS,
    OPERATION_COLUMNS,
    OPTION_COLUMNS,
    ROUTING_KEY_COLUMNS,
    SHOP_COLUMNS,
    SHOP_TABLES,
)
from fjsp.formats.text.headings import parse_heading, table_kind
from fjsp.model.build.builder import build_shop
from fjsp.model.features import features_of
from fjsp.model.specs import ChangeoverSpec, MachineSpec, OperationSpec, OptionSpec, OrderSpec, ShopSpec
from tests.full_shop import CREW_SPEC, differing_fields, full_replan, invent_feature

ROW_TABLES = [table for table in SHOP_TABLES if table.spec]
COLUMNS_BY_SPEC = {
    OptionSpec: (*ROUTING_KEY_COLUMNS, *OPTION_COLUMNS, *NEED_COLUMNS),
    OperationSpec: OPERATION_COLUMNS,
    **{table.spec: table.columns for table in ROW_TABLES},
}
TARGETS = ["shop", "shop.xlsx", "shop.csv", "shop.tsv", "shop.fjs"]
# The full shop, with those fields in use as well that the builder works into others.
SPEC = replace(
    CREW_SPEC,
    routings={
        **CREW_SPEC.routings,
        "Pin": {"10": OperationSpec([OptionSpec("Lathes", 1, setup=2, cost_per_piece=Decimal("0.5"))])},
        "Pressed": {"10": OperationSpec([OptionSpec("Press", speed=4, efficiency=Decimal("0.5"))])},
    },
    orders=[
        *CREW_SPEC.orders,
        OrderSpec("C", "Pin", quantity=3),
        OrderSpec("D", "Cap", family="wood", routing="Pressed"),
    ],
    machines=[
        *CREW_SPEC.machines,
        MachineSpec("Lathe", group="Lathes", rate=5),
        MachineSpec("Press", rate=1, copies=2, efficiency=2, speed=8),
    ],
    changeovers=[*CREW_SPEC.changeovers, ChangeoverSpec("Mill", "Gear", "wood", 2, cost=3)],
)
SHOP = build_shop("shop", SPEC)


def column_fields(spec_class):
    return set(spec_class._fields) - {"line", "table", "options"}


def rows_by_class(spec):
    operations = [operation for route in spec.routings.values() for operation in route.values()]
    options = [option for operation in operations for option in operation.options]
    side_rows = {table.spec: getattr(spec, table.name) for table in ROW_TABLES}
    return {OptionSpec: options, OperationSpec: operations, **side_rows}


def values_of(spec, spec_class, field):
    return [getattr(row, field) for row in rows_by_class(spec)[spec_class]]


def in_cents(shop):
    """A shop with its costs in cents. One that has lost its changeovers may count them in coarser ticks."""
    factor = 10 ** (2 - shop.cost_scale.decimals)
    return replace(shop, option_cost=shop.option_cost * factor, cost_scale=replace(shop.cost_scale, decimals=2))


FIELDS = [
    pytest.param(spec_class, field, id=f"{spec_class.__name__}.{field}")
    for spec_class in COLUMNS_BY_SPEC
    for field in sorted(column_fields(spec_class))
]


@pytest.mark.parametrize("spec_class", COLUMNS_BY_SPEC)
def test_each_field_has_a_declaration_that_writes_it(spec_class):
    declared = {column.field for column in COLUMNS_BY_SPEC[spec_class] if column.field and column.is_written}
    assert declared == column_fields(spec_class)


def test_each_table_of_a_spec_has_a_declaration():
    settings = {"start", "objectives"}
    about_the_files = {"time_unit", "cost_unit", "machine_order", "is_flat", "places"}
    tables = {field.name for field in fields(ShopSpec)} - settings - about_the_files
    assert tables == {"routings", *(table.name for table in ROW_TABLES)}


@pytest.mark.parametrize("column", [column for column in SHOP_COLUMNS if column.terms], ids=lambda column: column.role)
def test_no_other_meaning_has_taken_a_columns_terms(column):
    assert {parse_heading(term).meaning for term in column.terms.split(",")} == {column.role}


@pytest.mark.parametrize("table", [table for table in SHOP_TABLES if table.terms], ids=lambda table: table.name)
def test_a_table_is_known_by_its_name(table):
    assert table_kind(table.name) == table.name


@pytest.mark.parametrize(("spec_class", "field"), FIELDS)
def test_the_shop_of_these_tests_uses_each_field(spec_class, field):
    default = spec_class._field_defaults.get(field)
    assert any(value != default for value in values_of(SPEC, spec_class, field))


@pytest.fixture(scope="module", params=["shop", "shop.xlsx"])
def spec_read_back(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / request.param
    assert write_instance(SHOP, path) == []
    return read_instance(path).instance.spec


@pytest.mark.parametrize(("spec_class", "field"), FIELDS)
def test_each_field_survives_the_shops_tables(spec_read_back, spec_class, field):
    assert values_of(spec_read_back, spec_class, field) == values_of(SPEC, spec_class, field)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    "shop", [SHOP, replace(SHOP, spec=None), full_replan(now=0)], ids=["with its spec", "from a result", "a replan"]
)
def test_each_feature_survives_or_is_named_as_lost(tmp_path, shop, target):
    warnings = "\n".join(write_instance(shop, tmp_path / target))
    is_start_lost = "the start" in warnings and not target.endswith(".fjs")
    back = read_instance(tmp_path / target, start=shop.moment_text(0) if is_start_lost else None).instance
    changed = differing_fields(in_cents(back), in_cents(shop))
    lost = [feature for feature in features_of(shop) if changed.intersection(feature.fields)]
    assert [feature.name for feature in lost if feature.name not in warnings] == []


def test_one_table_has_setups_quantities_and_rates_worked_in(tmp_path):
    write_instance(SHOP, tmp_path / "shop.csv")
    back = read_instance(tmp_path / "shop.csv", start=SHOP.moment_text(0)).instance
    changed = differing_fields(in_cents(back), in_cents(SHOP))
    assert changed.isdisjoint({"operations", "first_option", "option_time", "option_cost"})


@pytest.mark.parametrize("target", TARGETS)
def test_a_feature_that_no_writer_knows_is_named(tmp_path, monkeypatch, target):
    invent_feature(monkeypatch, "operators")
    assert "operators" in "\n".join(write_instance(SHOP, tmp_path / target))


def test_a_shop_from_a_result_is_not_advised_to_be_written_as_a_workbook(tmp_path):
    [warning] = write_instance(replace(SHOP, spec=None), tmp_path / "shop.xlsx")
    assert warning.endswith("they were left out")


def test_a_flat_export_with_quantities_keeps_them_in_a_workbook(read, tmp_path):
    shop = read("job,operation,machine,time per piece,quantity\nA,1,M,2,10\n").instance
    assert write_instance(shop, tmp_path / "copy.xlsx") == []
    assert read_instance(tmp_path / "copy.xlsx").instance.orders.quantities == ("10",)


def test_a_folder_with_no_table_of_machines_names_the_unused_ones(read, tmp_path):
    shop = read("1 2\n1 1 1 5\n", "shop.fjs").instance
    assert write_instance(shop, tmp_path / "copy") == ["a table cannot hold machines that no operation uses: M2"]
