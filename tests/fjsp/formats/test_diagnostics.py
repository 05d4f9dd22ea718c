from fjsp.formats.diagnostics import diagnose


def test_every_mistake_is_named_but_none_that_leaving_out_a_row_causes(tmp_path):
    (tmp_path / "routings.csv").write_text(
        "product,operation,machine,time (h)\nA,1,Saw,1\nA,2,Mill,soon\nB,1,Mll,2\nB,2,Mill,1\n"
    )
    (tmp_path / "machines.csv").write_text("machine,rate\nSaw,dear\nMill,3\n")
    found = diagnose(tmp_path)
    places = sorted((str(mistake.path).rpartition("/")[2], mistake.line) for mistake in found.mistakes)
    assert places == [("machines.csv", 2), ("routings.csv", 3), ("routings.csv", 4)]


def test_columns_are_offered_even_if_no_table_can_be_read(tmp_path):
    (tmp_path / "routings.csv").write_text("product,operation,Qqq,Zzz\nA,1,Saw,1\n")
    (tmp_path / "orders.csv").write_text("order,product\nX,A\n")
    found = diagnose(tmp_path)
    assert found.reading is None
    assert [(each.heading, each.role) for each in found.choices if each.heading in ("Qqq", "order")] == [
        ("Qqq", "ignore"),
        ("order", "order"),
    ]
