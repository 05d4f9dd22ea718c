import subprocess
import sys

import pytest


@pytest.fixture
def serve(tmp_path):
    """Start mohea serve on tmp_path/runs. Gives the process and its address."""
    servers = []

    def started():
        command = [sys.executable, "-m", "mohea", "serve", tmp_path / "runs", "--port", "0", "--no-browser"]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        servers.append(server)
        address = server.stdout.readline().strip()
        return server, address

    yield started
    for server in servers:
        server.terminate()
        _, stderr = server.communicate(timeout=60)
        assert "Traceback" not in stderr
