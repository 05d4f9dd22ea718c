import pytest

from fjsp.formats.text.headings import parse_heading


@pytest.mark.parametrize(
    ("text", "meaning", "unit"),
    [
        ("Workstation (Operations)", "machine", ""),
        ("Operations/Work Center", "machine", ""),
        ("Operation Time (Operations)", "time", ""),
        ("eligible_machine_ids", "machine", ""),
        ("time_in_mins", "time", "mins"),
        ("Expected Duration", "time", ""),
        ("standard_duration_minutes", "time", "minutes"),
        ("Machine hours", "time", "hours"),
        ("Dauer Std", "time", "std"),
        ("Std time", "time", ""),
        ("run_hours_per_unit", "time per piece", "hours"),
        ("MinutesPerUnit", "time per piece", "minutes"),
        ("Time (min/pc)", "time per piece", "min"),
        ("Duration Per Unit", "time per piece", ""),
        ("Time (setup)", "setup", ""),
        ("Time (incl. setup)", "time", ""),
        ("Hour Rate", "rate", ""),
        ("Cost per hour", "rate", ""),
        ("Cost (€/h)", "rate", "€"),
        ("Sequence ID", "sequence", ""),
        ("Routing_ID", "product", ""),
        ("Time\uff08min\uff09", "time", "min"),
        ("加工时间\uff08分钟\uff09", "time", "分钟"),
        ("设备编号", "machine", ""),
        ("Machine S", None, ""),
        ("Machine H", None, ""),
    ],
)
def test_what_a_heading_says(text, meaning, unit):
    heading = parse_heading(text)
    assert heading.meaning == meaning
    assert heading.unit == unit
