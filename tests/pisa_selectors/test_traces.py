"""Traffic recorded from ETH's selectors, replayed to ours."""

import pytest

from tests.support import SHARED, ended, needs_shared, program

TRACES = sorted((SHARED / "pisa/traces").glob("*_dim[23]*"))


@needs_shared
@pytest.mark.parametrize("trace", [t for t in TRACES if (t / "ini").exists()], ids=lambda trace: trace.name)
def test_archives_equal_the_originals_byte_for_byte(bench, trace):
    bench.write("cfg", (trace / "cfg").read_text())
    selector = bench.start(program(trace.name.split("_")[0]), (trace / "param").read_text())
    for generation in range(len(list(trace.glob("arc.*")))):
        bench.write(
            "var" if generation else "ini", (trace / (f"var.{generation}" if generation else "ini")).read_text()
        )
        bench.write("sel", 0)
        bench.write("arc", 0)
        bench.write("sta", 3 if generation else 1)
        bench.await_state(2)
        assert bench.read("arc") == (trace / f"arc.{generation}").read_text()
    bench.write("sta", 5)
    assert (ended(selector)[0], bench.read("sta")) == (0, "7")
