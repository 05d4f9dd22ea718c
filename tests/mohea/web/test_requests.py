"""The page's routes, through Flask's test client."""

from io import BytesIO

import pytest

from mohea.results.result import load
from mohea.web.phrases import for_the_page
from tests.mohea.web.sites import HOST
from tests.support import wait_for

SHOP = b"job,operation,machine,time,cost\nA,1,Saw,2,3\nA,1,Mill,1,5\nB,1,Saw,4,1\n"


def upload(ask, content=SHOP, name="shop.csv"):
    return ask("/shops", {"shop": (BytesIO(content), name)}).location


def test_every_route_needs_the_token_and_our_own_host_and_origin(ask):
    for rule in ask.app.url_map.iter_rules():
        path = rule.rule.replace("<name>", "x").replace("<path:filename>", "site.css")
        data = {} if "POST" in rule.methods else None
        assert ask(path, data, Origin=f"http://{HOST}").status_code != 403
        for fault in (
            {"token": ""},
            {"token": "é"},
            {"Host": "example.test:5000"},
            {"Origin": "http://127.0.0.1:5001"},
        ):
            assert ask(path, data, **fault).status_code == 403


@pytest.mark.parametrize("name", ["../../../out.csv", "..\\..\\out.csv", "..", "ü" * 300 + ".csv"])
def test_an_upload_stays_in_its_draft(ask, tmp_path, name):
    assert "What was understood" in ask(upload(ask, name=name)).text
    (saved,) = (path for path in tmp_path.rglob("*") if path.is_file() and path.read_bytes() == SHOP)
    assert saved.parents[2] == tmp_path / "runs/.drafts"


def test_a_name_in_a_request_is_no_path(ask, tmp_path):
    (tmp_path / "result.json").write_text("{}")
    assert [ask(path).status_code for path in ("/runs/..", "/runs/%2e%2e/plan.xlsx", "/shops/..")] == [404] * 3


def test_an_upload_is_capped(ask):
    ask.app.config["MAX_CONTENT_LENGTH"] = 1000
    answer = ask("/shops", {"shop": (BytesIO(SHOP * 100), "shop.csv")})
    assert answer.status_code == 413
    assert "too much to upload" in answer.text


def test_solves_wait_their_turn_and_a_form_names_no_program(ask, site):
    form = {
        "solve": "",
        "objectives": "makespan,cost",
        "time_limit": "600",
        "selector": "false",
        "algorithm": "os:abort",
    }
    draft = upload(ask, SHOP + b"".join(b"C,%d,Saw,2,3\nC,%d,Mill,1,5\n" % (step, step) for step in range(1, 30)))
    first, second = (ask(draft, form).location.partition("?")[0] for _ in range(2))
    assert ask(f"{second}/progress").json["words"] == "Waiting for 1 other run."
    for run in (first, second):
        wait_for(lambda run=run: ask(f"{run}/progress").json["figure"])
        ask(f"{run}/stop", {})
    wait_for(lambda: not ask("/presence").json["active"])
    assert "<dd>ibea</dd>" in ask(first).text
    first_name, second_name = (run.removeprefix("/runs/") for run in (first, second))
    assert "Cost to finish by" in ask(f"/compare?run={first_name}&run={second_name}").text
    assert "Tick between" in ask(f"/compare?run={first_name}").text


DUE_SHOP = b"job,operation,machine,time,cost,due\nA,1,Saw,10,3,11\nB,1,Saw,2,1,14\n"


def test_a_shop_with_due_dates_is_offered_an_allowance(ask):
    assert 'name="allowance" type="text" value="auto"' in ask(upload(ask, DUE_SHOP)).text
    assert 'name="allowance"' not in ask(upload(ask)).text


@pytest.mark.parametrize(
    ("field", "objective"),
    [({"allowance": "auto"}, "padded-tardiness"), ({"allowance": ""}, "tardiness"), ({}, "tardiness")],
)
def test_the_allowance_decides_which_tardiness_is_minimised(ask, site, field, objective):
    run = ask(upload(ask, DUE_SHOP), {"solve": "", "objectives": "tardiness,cost", **field}).location.partition("?")[0]
    wait_for(lambda: ask(f"{run}/progress").json.get("figure", True))
    ask(f"{run}/stop", {})
    wait_for(lambda: not ask("/presence").json["active"])
    assert load(site.folder / run.removeprefix("/runs/")).objectives == (objective, "cost")


def test_a_mistyped_allowance_is_named_and_starts_no_run(ask):
    answer = ask(upload(ask, DUE_SHOP), {"solve": "", "objectives": "tardiness,cost", "allowance": "lots"})
    assert answer.location.startswith("/shops/")
    assert "expected auto or a percentage" in ask(answer.location).text


def test_the_page_asks_between_two_readings_and_remembers_the_answer(ask):
    doubtful = b"job,op,Saw,Tooling,Mill\nA,1,1,4,2\nA,2,5,3,6\n"
    draft = upload(ask, doubtful)
    page = ask(draft).text
    assert "it is no machine (1 job, 2 machines, 2 operations, work of 6)" in page
    assert "it is a machine (1 job, 3 machines, 2 operations, work of 4)" in page
    ask(draft, {"answer": "1"})
    assert "3 (Saw, Tooling, Mill)" in ask(draft).text
    assert "3 (Saw, Tooling, Mill)" in ask(upload(ask, doubtful.replace(b"A,", b"B,"))).text


def test_the_order_of_dates_is_remembered_only_for_the_same_headings(ask):
    dated = b"job,operation,machine,time (min),due\nA,1,Saw,2,02/03/2027\n"
    draft = upload(ask, dated)
    assert "[Dates: day-first]" in ask(draft).text
    ask(draft, {"date_order": "day-first"})
    assert "Tue 2 Mar 2027" in ask(upload(ask, dated)).text
    assert "[Dates: day-first]" in ask(upload(ask, dated.replace(b"job", b"order"))).text


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (
            f"/a b/.drafts/{'0' * 24}/shop/x.csv, line 2: give --decimal comma",
            "x.csv, line 2: give [Decimal mark: comma]",
        ),
        (
            '/r/input/plan/p.csv: --column orders:time-per-lot="A b" would',
            'p.csv: [Columns: "A b" as time per lot] would',
        ),
        (
            r'C:\r\input\shop\s.xlsx: --column "My orders:due=By when" would',
            's.xlsx: [Columns: "By when" as due] would',
        ),
    ],
)
def test_a_message_speaks_of_the_page(message, shown):
    assert for_the_page(message) == shown
