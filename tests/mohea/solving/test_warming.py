import os
from threading import Event

import psutil

from mohea.solving.warming import warming_up
from tests.signalling import gone, running
from tests.support import wait_for


def compilers():
    return running("variator.compiling", psutil.Process(os.getpid()).children())


def test_compiling_in_the_background_gives_way_to_a_search_goes_on_after_it_and_ends_with_us(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    is_searching = Event()
    with warming_up(must_yield=is_searching.is_set):
        first = wait_for(compilers)
        is_searching.set()
        wait_for(lambda: gone(first) and not compilers())
        is_searching.clear()
        second = wait_for(compilers)
    assert gone(second)
