import subprocess
import sys

import pytest


@pytest.fixture
def serve(tmp_path):
    """Start mohea serve on tmp_path/runs. Gives the process and its address."""
    servers = []

    def started():
        command = [sys.executable, "-m", "mohea", "serve", tmp_path / "runs", "--port", "0", "--no-browser"]
        servers.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        return servers[-1], servers[-1].stdout.readline().strip()

    yield started
    for server in servers:
        server.terminate()
        assert "Traceback" not in server.communicate(timeout=60)[1]
