"""In a terminal of 80 columns no line breaks inside a word or a number, and a command can still be pasted."""

import shlex

import pytest

from exactcheck.cli import COMMANDS, build_parser
from exactcheck.cli.output import command_lines, folded


@pytest.fixture
def terminal(cli, monkeypatch):
    def switch_on():
        monkeypatch.setenv("COLUMNS", "80")
        monkeypatch.setattr("sys.stdout.isatty", lambda: True)
        monkeypatch.setattr("sys.stderr.isatty", lambda: True)
        monkeypatch.setattr("rich.progress.Progress.start", lambda _: None)

    return switch_on


@pytest.mark.parametrize(
    "line",
    [
        "verify shipped:witness-shift-breaks-monotonicity shipped:alpha-100 --jobs 1",
        "run --alpha sqrt(2) --ratios 1..11/10,pi --balls",
        "run --alpha 1 --ratios 9,1",
        "hunt --alpha 1 --beta 1/2",
        "tight --below 0.7",
    ],
)
def test_lines_break_between_words(line, cli, terminal):
    piped = cli(*line.split())
    assert max(map(len, (piped.out + piped.err).splitlines())) > 80
    terminal()
    shown = cli(*line.split())
    assert max(map(len, (shown.out + shown.err).splitlines())) <= 80
    assert set(piped.text.split()) - {"│"} == set(shown.text.split())


def test_help_fits(terminal, capsys, monkeypatch):
    monkeypatch.setenv("PYTHON_COLORS", "0")  # Python 3.14 colours the help in a terminal.
    terminal()
    for words in [[], *([name] for name in COMMANDS)]:
        with pytest.raises(SystemExit):
            build_parser().parse_args([*words, "--help"])
    assert [line for line in capsys.readouterr().out.splitlines() if len(line) > 80] == []


def test_the_rest_hangs_under_the_last_column_if_it_fits_there():
    assert folded("name   one two three", 16) == ["name   one two", "       three"]
    assert folded("name   one 1234567890", 16) == ["name   one", "  1234567890"]
    assert folded("1" * 30, 16) == ["1" * 30]


@pytest.mark.parametrize("path", ["mine", "my  folder", "a" * 60 + " --b", "it's --b"])
def test_a_broken_command_can_be_pasted(path, terminal):
    words = ["exactcheck", "verify", path, "--signer", "R" * 56]
    assert command_lines("", shlex.join(words)) == [shlex.join(words)]
    terminal()
    shown = command_lines("", shlex.join(words))
    assert max(map(len, shown)) <= 80
    assert shlex.split("\n".join(shown).replace("\\\n", "")) == words
    assert all(shlex.split(line.removesuffix("\\")) for line in shown)  # no quotation is left open
