import pytest

from pisa_protocol import ProtocolError
from pisa_protocol.files import Exchange, State

pytestmark = pytest.mark.windows


@pytest.fixture
def files(tmp_path):
    return Exchange(str(tmp_path / "PISA_"))


def test_bytes_are_laid_out_as_the_originals_lay_them_out(files):
    files.write_ids("sel", list(range(100)))
    files.write_ids("sel", [18, 6])
    files.write_individuals("var", [0, 7], [(0.1, 2), (1e-30, 123456789012345)])
    assert files.path("sel").read_bytes() == b"2\n18\n6\nEND"
    assert files.path("var").read_text() == "6\n0 0.1 2.0 \n7 1e-30 123456789012345.0 \nEND"
    files.clear("var")
    assert files.path("var").read_text() == "0"


def test_every_state_can_follow_every_other(files):
    for first in State:
        for second in State:
            files.write_state(first)
            files.write_state(second)
            assert files.path("sta").read_text() == str(second.value)


def test_no_half_written_file_is_taken_for_whole(files):
    text = "6\r\n0 3.141383E-01 -1 \r\n-5 0x1.8p1 +2. \r\nEND"
    for length in range(len(text)):
        files.path("var").write_text(text[:length])
        assert files.read_individuals("var", 2, 2) is None
    files.path("var").write_text(text + "\n")
    ids, values = files.read_individuals("var", 2, 2)
    assert ids == [0, -5]
    assert values.tolist() == [[0.3141383, -1], [3, 2]]


def test_missing_and_empty_files_are_neither_cleared_nor_a_state(files):
    assert not files.is_cleared("sta")
    for text in ("", "x"):
        files.path("sta").write_text(text)
        assert files.read_state() is None
        assert not files.is_cleared("sta")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 0 1 nan END", "'nan' as objective 2 of id 0"),
        ("3 0 inf 1 END", "'inf' as objective 1 of id 0"),
        ("3 0 one 1 END", "'one' as objective 1"),
        ("3 0.0 1 1 END", "'0.0' .* where an id belongs"),
        ("1 0 1 1 END", "count '1', but 3 numbers"),
        ("2 0 1 END", "cfg asks for 1 individuals of 2 objectives"),
    ],
)
def test_nonsense_is_named(files, text, message):
    files.path("ini").write_text(text)
    with pytest.raises(ProtocolError, match=message):
        files.read_individuals("ini", 1, 2)
