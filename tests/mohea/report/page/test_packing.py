import zlib
from base64 import b64decode

from hypothesis import given
from hypothesis import strategies as st

from fjsp.model.scale import MAX_TICKS
from mohea.report.page import plan_columns
from mohea.report.page.packing import Packer
from mohea.report.page.scene import Scene
from tests.mohea.report.shops import random_shop, solved

columns = st.lists(st.integers(-MAX_TICKS, MAX_TICKS), max_size=5)


def unpacked_column(inflated, layout):
    stored = inflated[layout.offset : layout.offset + layout.length * layout.width]
    return [layout.least + int.from_bytes(stored[index :: layout.length], "little") for index in range(layout.length)]


@given(st.lists(st.dictionaries(st.sampled_from("abc"), columns), max_size=3))
def test_numbers_of_any_size_are_packed_exactly(tables):
    packer = Packer()
    for table in tables:
        packer.add(table)
    packed = packer.finish()
    inflated = zlib.decompress(b64decode(packed["base64"]))
    for table, layouts in zip(tables, packed["layouts"], strict=True):
        assert {name: unpacked_column(inflated, layout) for name, layout in layouts.items()} == table


def test_plans_are_thinned_to_the_room_that_there_is(monkeypatch):
    result = solved(random_shop(jobs=30), tries=60)
    scene = Scene(result.instance, end=int(result.front[-1].schedule.end.max()))
    whole = plan_columns.packed_plans(result, scene, opening_point=1)
    assert sorted(whole["points"]) == list(range(len(result.front)))

    room = len(b64decode(whole["columns"]["base64"])) // 2
    monkeypatch.setattr(plan_columns, "SCHEDULE_BYTES", room)
    thinned = plan_columns.packed_plans(result, scene, opening_point=1)
    assert {0, 1, len(result.front) - 1} < set(thinned["points"])
    assert 0.6 * room < len(b64decode(thinned["columns"]["base64"])) < 1.1 * room
