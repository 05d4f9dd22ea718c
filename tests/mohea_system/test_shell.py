"""Advice is pasted into the system's real shell: sh, or cmd on Windows."""

import json
import subprocess
import sys

import pytest

from fjsp.formats.overrides import Override, parse_overrides
from mohea_system.shell import join_command, shell_command, shell_word, split_command

WORDS = ["plain", "two words", "O'Brien", "Cost ($)", "$HOME", "a&b|c", "50%", '3" bar', ".[prove]", "C:\\my runs\\"]


def pasted(arguments):
    """What a program receives when these arguments are typed after its name."""
    program = shell_command(sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))")
    return json.loads(subprocess.run(f"{program} {arguments}", shell=True, capture_output=True, check=True).stdout)


@pytest.mark.windows
def test_a_pasted_command_gives_the_program_its_words(monkeypatch):
    monkeypatch.setenv("PROMPT", "$P$G")  # as under cmd
    assert pasted(shell_command(*WORDS)) == WORDS


@pytest.mark.windows
@pytest.mark.parametrize("sheet", ["", "orders", "Open orders"])
def test_a_pasted_column_option_names_its_column(sheet):
    override = Override(sheet, "time per lot", "Rüstzeit (min)")
    flag, value = pasted(override.option)
    assert (flag, parse_overrides(value)) == ("--column", (override,))


@pytest.mark.parametrize(
    ("text", "word"),
    [("C:\\runs", "C:\\runs"), ("Cost ($)", '"Cost ($)"'), ("a,b", '"a,b"'), ("it's $5", "'it''s $5'")],
)
def test_powershell_gets_single_quotes_only_where_cmds_would_not_do(monkeypatch, text, word):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.delenv("PROMPT", raising=False)
    assert shell_word(text) == word


def test_a_program_that_is_not_on_the_path_of_windows_is_run_through_py(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "base_prefix", sys.prefix)
    monkeypatch.setattr("shutil.which", lambda _program: None)
    assert shell_command("pip", "install", ".[prove]") == 'py -m pip install ".[prove]"'


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_a_joined_command_splits_into_its_words(monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    words = ["C:\\Users\\O'Brien\\my selector.exe", "-jar", "#1", ""]
    assert split_command(join_command(words)) == words


def test_backslashes_are_parts_of_paths_on_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert split_command(r'java -jar tools\sibea.jar "a b\c"') == ["java", "-jar", r"tools\sibea.jar", r"a b\c"]
