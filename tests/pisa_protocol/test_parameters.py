from dataclasses import asdict, dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pisa_protocol import Config, ParameterError, parameter, read_parameters
from pisa_protocol.parameters import format_parameters
from pisa_protocol.selector import read_selector_values
from pisa_selectors import ibea, nsga2


@dataclass
class Sample:
    name: str
    seed: int = 1
    rate: float = parameter(0.5, minimum=0, maximum=1)
    mode: str | None = parameter(None, choices=["fast", "slow"])
    verbose: bool = False


def read(tmp_path, data, kind=Sample):
    (tmp_path / "p").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_parameters(tmp_path / "p", kind)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_order_comments_encodings_and_line_ends(tmp_path, encoding, newline):
    text = "# why\nrate 1e-1 # note\n\nname my shop.csv  # the file\nverbose 1\n".replace("\n", newline)
    assert read(tmp_path, text.encode(encoding)) == Sample("my shop.csv", rate=0.1, verbose=True)


def test_line_breaks_carry_no_meaning_between_numbers(tmp_path):
    assert read(tmp_path, "alpha 1 mu\n2 lambda 3\tdim 4", Config) == Config(1, 2, 3, 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name a\nsede 1", "line 2: unknown key 'sede'; did you mean seed?"),
        ("name a\nseed 1.5", "line 2: seed must be a whole number, not '1.5'"),
        ("name a\nrate nan", "line 2: rate must be a finite number"),
        ("name a\n\nrate 2", "line 3: rate must be at most 1, not 2"),
        ("name a\nmode fats", "line 2: mode must be one of fast, slow, not 'fats'; did you mean fast?"),
        ("name a\nname b", "line 2: name is given twice"),
        ("name\nseed 1", "line 1: name has no value"),
        ('name "a', "line 1: .* unclosed quote"),
        ("name a\nseed", "line 2: seed has no value"),
        ("", "expected a line for name"),
        ("\0\1\2", "expected a short text file"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(tmp_path, text, message):
    with pytest.raises(ParameterError, match=f"/p.*{message}"):
        read(tmp_path, text)


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(ParameterError, match="cannot be read"):
        read_parameters(tmp_path, Sample)


@given(st.text(), st.integers(), st.floats(0, 1), st.booleans())
def test_written_values_read_back(tmp_path, name, seed, rate, verbose):
    sample = Sample(name, seed, rate, None, verbose)
    assert read(tmp_path, format_parameters(asdict(sample))) == sample


def test_selectors_ignore_trailing_text_as_the_originals_do_but_not_a_typing_mistake(tmp_path):
    path = tmp_path / "p"
    path.write_text("seed 3\ntournament 4\nindicator 0\nk_neighbor SQRT\nverbose NO\nnormalize 1\n")
    assert read_selector_values(path, nsga2.Parameters) == {"seed": 3, "tournament": 4, "normalize": True}
    with pytest.raises(ParameterError, match="line 4: unknown key 'k_neighbor'"):
        read_selector_values(path, ibea.Parameters)
    path.write_text("seed 3\ntournament 4\nnormalise 1\n")
    with pytest.raises(ParameterError, match="did you mean normalize"):
        read_selector_values(path, nsga2.Parameters)
