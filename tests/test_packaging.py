"""The wheel, as a user installs it."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests.support import ROOT


def test_a_wheel_solves_a_bundled_instance_outside_the_checkout_and_writes_nothing_into_itself(tmp_path):
    site = tmp_path / "site"
    (wheel_file,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel_file) as wheel:
        wheel.extractall(site)
    installed = set(site.rglob("*"))
    script = """import fjsp.bundled, mohea
mohea.solve("mf01", generations=0, algorithm="paper", out="run")
print(fjsp.bundled.CONFIGS)"""
    environment = os.environ | {"PYTHONPATH": "site", "PATH": "", "PYTHONDONTWRITEBYTECODE": "1"}
    environment["NUMBA_CACHE_DIR"] = str(tmp_path / "cache")
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == str(site / "mohea_data/configs"), done.stderr
    assert "compiling" in done.stderr
    assert list((tmp_path / "cache").rglob("*.nbc"))
    assert (site / "mohea_data/configs/PISA_cfg").exists()
    assert (tmp_path / "run/report.html").exists()
    assert set(site.rglob("*")) == installed
