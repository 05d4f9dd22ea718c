import tracemalloc
from datetime import datetime

import pytest

from fjsp.errors import InputError
from fjsp.model.build.builder import build_shop
from fjsp.model.specs import OperationSpec, OptionSpec, OrderSpec, ShopSpec


def test_too_many_operations_are_refused_before_the_orders_are_expanded():
    route = {str(step): OperationSpec([OptionSpec("M", 1)]) for step in range(1000)}
    spec = ShopSpec(routings={"P": route}, orders=[OrderSpec(f"A{number}", "P") for number in range(5000)])
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="more than 500,000 operations"):
            build_shop("large", spec)
        _, peak_bytes = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak_bytes < 5_000_000  # less than a byte for each operation


def test_a_shop_with_only_a_start_has_the_horizon_too():
    routings = {"P": {"1": OperationSpec([OptionSpec("M", 100_000)])}}
    with pytest.raises(InputError, match="more than ten years"):
        build_shop("long", ShopSpec(routings=routings, start=datetime(2027, 1, 4), time_unit="h"))
