from variator.evaluation.layout import Node
from variator.search.structs import Index, Struct, new_structs


class Mixed(Struct):
    flag: bool
    link: Index
    second: int
    share: float
    third: int


def test_fields_lie_widest_first_and_then_as_declared():
    assert Mixed.layout.names == ("second", "third", "share", "link", "flag")
    assert Mixed.layout.itemsize == 32


def test_a_field_is_read_by_record_or_as_a_column():
    records = new_structs(Mixed, 3)
    records[1].third = 5
    assert records.third.tolist() == [0, 5, 0]


def test_a_node_has_no_padding_and_begins_with_what_a_sweep_needs():
    field_bytes = sum(Node.layout[name].itemsize for name in Node.layout.names)
    assert Node.layout.itemsize - field_bytes < 8
    assert Node.layout.names[:7] == ("open_end", "done", "time", "setup", "wait", "release", "position")
