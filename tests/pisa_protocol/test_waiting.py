import errno
import threading

import pytest
from watchdog.observers import Observer

from pisa_protocol.waiting import Alarm


@pytest.mark.parametrize("renamed", [False, True])
def test_a_write_ends_a_sleep(tmp_path, renamed):
    (tmp_path / "sta").write_text("0")
    with Alarm(tmp_path / "sta") as alarm:
        alarm.sleep(0, waited=1)
        sleeper = threading.Thread(target=alarm.sleep, args=[3600, 1], daemon=True)
        sleeper.start()
        (tmp_path / ("draft" if renamed else "sta")).write_text("1")
        if renamed:
            (tmp_path / "draft").replace(tmp_path / "sta")
        sleeper.join(30)
        assert not sleeper.is_alive()


def test_the_timer_serves_when_inotify_has_run_out(tmp_path, monkeypatch):
    refused = []

    def refuse(self):
        refused.append(self)
        raise OSError(errno.EMFILE, "inotify instance limit reached")

    monkeypatch.setattr(Observer, "start", refuse)
    with Alarm(tmp_path / "sta") as alarm:
        alarm.sleep(0.001, waited=1)
    assert len(refused) == 1
