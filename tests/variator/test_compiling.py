"""Compiling ahead: that it misses no kernel, and how processes share the work."""

import subprocess
import sys
import threading
from types import SimpleNamespace

from mohea_system.locks import claim, release
from variator import compiling
from variator.rehearsal import KernelCall

# In a process of its own, which has loaded no kernel yet. A run's kernels are those that numba then holds.
REHEARSE_AND_RUN = """
import gc, numba, mohea
from fjsp.generate.plain_shop import generate
from fjsp.generate.real_shop import with_parts
from variator.rehearsal import KernelCall, rehearse
from variator.run.generations import SearchRun
from variator.run.observer import Observer
from variator.settings import Settings
from variator.shop_kinds import ShopKind, kind_of

rehearsed = {kind: [] for kind in ShopKind}
for kind, calls in rehearsed.items():
    rehearse(kind, calls.append, print)

crews = with_parts(generate("crews", [3] * 6, machines=4, seed=2, options=2), ["orders", "shifts", "people"], seed=2)
runs = [(mohea.read("workshop"), None)]
runs += [(shop, allowance) for shop in (mohea.read("factory"), crews) for allowance in (None, "auto")]
expected = set()
for shop, allowance in runs:
    settings = Settings(allowance=allowance, maxgen=3, walk_steps=40)
    shop = settings.applied_to(shop)
    settings = settings.completed(shop)
    run = SearchRun(shop, settings, Observer(len, supervised=False), lambda: False)
    while run.advance(run.state.latest, run.state.latest):
        pass
    run.finish()

    kind = kind_of(shop, settings)
    expected.update(rehearsed[kind])
    kernels = [one for one in gc.get_objects() if type(one) is numba.core.registry.CPUDispatcher]
    entry_points = [kernel for kernel in kernels if kernel.targetoptions.get("nogil")]
    used = {KernelCall(kernel, types) for kernel in entry_points for types in kernel.signatures}
    print(kind, len(used) > 0, *sorted(call.kernel.__name__ for call in used - expected))
"""


def test_a_rehearsal_finds_every_kernel_that_a_run_of_its_kind_calls():
    """If this names a kernel, that still works, but the first run compiles it alone. Let the sample reach it."""
    done = subprocess.run([sys.executable, "-c", REHEARSE_AND_RUN], capture_output=True, text=True)
    kinds = ["plain", "real", "real-padded", "crews", "crews-padded"]
    assert done.stdout.splitlines() == [f"{kind} True" for kind in kinds], done.stderr


def test_a_kernel_that_another_process_is_at_is_left_to_it_and_then_awaited(tmp_path, monkeypatch):
    cache = []
    monkeypatch.setattr(compiling, "note_path", tmp_path.joinpath)
    monkeypatch.setattr(compiling, "is_cached", lambda kernel, _types: kernel.__name__ in cache)
    lock = claim(tmp_path / "search.large.lock")

    def finish_elsewhere():
        cache.append("large")
        release(lock)

    def call(name):
        def compile_here(_types):
            cache.append(name)
            threading.Timer(0.05, finish_elsewhere).start()

        return KernelCall(SimpleNamespace(__module__="search", __name__=name, compile=compile_here), ())

    compiling._share_out([call("large"), call("small")])
    assert cache == ["small", "large"]


def test_the_estimate_goes_on_at_the_pace_of_the_callees_and_never_reaches_the_end(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr(compiling, "time", clock)
    now = 0
    estimate = compiling._CompileEstimate(callees=2)
    shares = []
    for now in (1, 2, 4, 6, 60):
        if now in (2, 4):
            estimate.on_end(None)
        shares.append(estimate.share_done())
    assert shares == [0, 0.25, 0.5, 0.75, 0.95]
