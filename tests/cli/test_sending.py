"""A receiver who has only the folder and the printed command gets a trusted verdict."""

import re
import shlex
import shutil

import pytest

from exactcheck.cli.sending import typed

WRITERS = ["certify --alpha 1 --ratios 1,2 --max-length 2", "prove --cover 1"]


def printed_command(label, result):
    return shlex.split(re.search(f"{label}: +exactcheck (.*)", result.out)[1])


@pytest.mark.parametrize("command", WRITERS)
def test_the_printed_commands_work_for_sender_and_receiver(command, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "sender"))
    written = cli(*command.split(), "--out", tmp_path / "deep" / "-it's mine")
    here = cli(*printed_command("To check it here", written))
    signer = re.search(r"Signer: (([0-9A-F]{16}), your own key)\n", written.out)
    assert here.code == 0
    assert signer[1] in here.out

    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "receiver"))
    shutil.move(tmp_path / "deep", tmp_path / "inbox")
    monkeypatch.chdir(tmp_path / "inbox")
    words = printed_command("Its receiver runs", written)
    assert cli(*words).code == 0 == cli(*words[:-1], re.search("It is in (.*)", written.out)[1]).code
    unknown = cli(*words[:-2])
    assert unknown.code == 4
    assert signer[2] in unknown.out


def test_another_key_is_named_in_the_command_and_no_wrong_file_is_offered(cli, tmp_path, monkeypatch, signing):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    cli(*WRITERS[0].split(), "--out", tmp_path / "first")
    (tmp_path / "exactcheck").rename(tmp_path / "other")
    (tmp_path / "other" / "exactcheck.pub").write_text(signing.public)
    written = cli(*WRITERS[0].split(), "--out", tmp_path / "c", "--key", tmp_path / "other" / "exactcheck.key")
    assert "It is in" not in written.out
    assert cli(*printed_command("To check it here", written)).code == 0


@pytest.mark.parametrize(
    ("path", "word"), [(r"C:\a\b", r"C:\a\b"), ("it's", '"it\'s"'), ("R&D", '"R&D"'), ("my files\\", '"my files"')]
)
def test_paths_are_quoted_for_cmd_exe(path, word, monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    assert typed(path) == word
