"""Traffic recorded from ETH's selectors, replayed to ours."""

import pytest

from tests.support import SHARED, ended, needs_shared, program

TRACES = [trace for trace in sorted((SHARED / "pisa/traces").glob("*_dim[23]*")) if (trace / "ini").exists()]


@needs_shared
@pytest.mark.parametrize("trace", TRACES, ids=lambda trace: trace.name)
def test_archives_equal_the_originals_byte_for_byte(bench, trace):
    def archive_after(suffix, recorded, state):
        bench.write(suffix, (trace / recorded).read_text())
        bench.write("sel", 0)
        bench.write("arc", 0)
        bench.write("sta", state)
        bench.await_state(2)
        return bench.read("arc")

    selector_name, _, _ = trace.name.partition("_")
    bench.write("cfg", (trace / "cfg").read_text())
    selector = bench.start(program(selector_name), (trace / "param").read_text())

    assert archive_after("ini", "ini", state=1) == (trace / "arc.0").read_text()
    for generation in range(1, len(list(trace.glob("arc.*")))):
        assert archive_after("var", f"var.{generation}", state=3) == (trace / f"arc.{generation}").read_text()

    bench.write("sta", 5)
    status, _, _ = ended(selector)
    assert status == 0
    assert bench.read("sta") == "7"
