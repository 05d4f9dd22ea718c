import subprocess
import sys

import pytest

from fjsp.errors import InputError
from fjsp.formats import limits, read_instance
from fjsp.model import limits as model_limits
from tests.fjsp.formats.shops import SHOP


def test_a_bundled_name_is_read_and_a_missing_file_lists_them(tmp_path):
    assert len(read_instance("MF01").instance.operations) == 8
    with pytest.raises(InputError, match=r"no such file; the bundled instances are .*mf01"):
        read_instance(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_instance(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (bytes(range(256)), "is a binary file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b"\x1f\x8b\x08", "gzip"),
        (SHOP.encode("utf-16")[:-1], "cut short"),
    ],
    ids=range(6),
)
def test_files_that_hold_no_shop(refusal, content, message):
    assert message in refusal(content)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"format": "tailard"}, "did you mean taillard?"),
        ({"decimal": "coma"}, "did you mean comma?"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"encoding": "hex"}, "unknown encoding"),
    ],
)
def test_a_mistyped_option(refusal, option, message):
    assert message in refusal(SHOP, **option)


@pytest.mark.parametrize(
    "limit", ["FILE_BYTES", "LINE_BYTES", "LINES", "COLUMNS", "CELLS", "OPTIONS", "OPERATIONS", "MACHINES"]
)
def test_each_limit_is_enforced(refusal, monkeypatch, limit):
    for module in (limits, model_limits):
        monkeypatch.setattr(module, limit, 2, raising=False)
    assert "which is the limit" in refusal(SHOP)


def test_a_csv_needs_no_heavy_import():
    code = "import sys, fjsp.formats as f; f.read_instance('mf01'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "fjsp.formats" in loaded
    assert "openpyxl" not in loaded
