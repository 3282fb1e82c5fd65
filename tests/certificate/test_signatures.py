import base64
import errno
import os
import shutil
import stat
import subprocess

import pytest

from exactcheck.api import certify
from exactcheck.certificate.keys import own_key_path
from exactcheck.certificate.minisign import new_key
from exactcheck.produce.signing import create_key, secret_key
from tests.support import Signing, frozen, needs

SMALL = ("certify", "--alpha", "1", "--ratios", "1,2", "--max-length", "2", "--out")


@pytest.fixture
def folder(signing, tmp_path):
    return signing.write(tmp_path / "c", frozen("rational-enumeration"))


@pytest.fixture
def released():
    """The library that wrote the first release's keys and signatures."""
    return pytest.importorskip("minisign")


def no_links(*_):
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.mark.parametrize("link", [os.link, no_links])
def test_the_users_key_is_made_once_and_kept_private(link, tmp_path, monkeypatch, cli):
    monkeypatch.setattr(os, "link", link)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    first, second = (certify(1, "1", 1, tmp_path / name).public_key for name in "ab")
    create_key(own_key_path())  # as a second process would, had it looked a moment earlier
    assert first == second == secret_key(None).public.text
    assert sorted(os.listdir(own_key_path().parent)) == ["exactcheck.key", "exactcheck.pub"]
    assert own_key_path().is_relative_to(tmp_path / "config")
    assert stat.S_IMODE(own_key_path().stat().st_mode) == 0o600
    assert cli("verify", tmp_path / "a").code == 0
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "stranger"))
    assert cli("verify", tmp_path / "a").code == 4
    assert cli("verify", tmp_path / "a", "--signer", tmp_path / "config/exactcheck/exactcheck.pub").code == 0
    assert not (tmp_path / "stranger").exists()


def test_a_key_beside_a_certificate_earns_no_trust(folder, signing, cli):
    for name in ("minisign.pub", "exactcheck.pub", "../signer.pub"):
        (folder / name).write_text(f"untrusted comment: x\n{signing.public}\n")
    assert cli("verify", folder).code == 4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_public_key_as_people_save_it(encoding, folder, signing, cli, tmp_path):
    (tmp_path / "k.pub").write_bytes(f"\r\nuntrusted comment: é\r\n {signing.public} \r\n\r\n".encode(encoding))
    assert cli("verify", folder, "--signer", tmp_path / "k.pub").code == 0


def test_a_signature_of_other_bytes_is_invalid(folder, signing):
    (folder / "manifest.json.minisig").write_bytes(signing.secret.sign(b"other"))
    assert "does not match" in signing.audit(folder).problems[0].message


def test_a_borrowed_key_id_is_invalid(folder, signing):
    Signing(new_key()._replace(key_id=signing.secret.key_id)).sign(folder, (folder / "manifest.json").read_bytes())
    assert signing.audit(folder).verdict == "invalid"


def with_latin_1_trusted_comment(data, key):
    first, line, _, _ = data.splitlines()
    signature = key.signing.sign(base64.b64decode(line)[10:] + b"caf\xe9").signature
    return b"\n".join([first, line, b"trusted comment: caf\xe9", base64.b64encode(signature)])


SIGNATURE_FILES = {
    "one more line end": (lambda s, _: s + b"\n", True),
    "blank lines": (lambda s, _: s + b"\r\n \n\n", True),
    "no last line end": (lambda s, _: s[:-1], True),
    "windows line ends": (lambda s, _: s.replace(b"\n", b"\r\n"), True),
    "converted twice": (lambda s, _: s.replace(b"\n", b"\r\r\n"), False),
    "latin-1 comment": (lambda s, _: s.replace(b"secret key", b"J\xfcrgen\x85"), True),
    "latin-1 trusted comment": (with_latin_1_trusted_comment, True),
    "empty": (lambda s, _: b"", False),
    "cut short": (lambda s, _: s[:-20], False),
    "byte-order mark": (lambda s, _: s.decode().encode("utf-8-sig"), False),
    "changed trusted comment": (lambda s, _: s.replace(b"certificate", b"x"), False),
    "no comment": (lambda s, _: s.replace(b"untrusted comment", b"x"), False),
    "other variant": (lambda s, _: s.replace(b"\nRU", b"\nRW", 1), False),
    "unknown algorithm": (lambda s, _: s.replace(b"\nRU", b"\nAA", 1), False),
}


@needs("minisign")
@pytest.mark.parametrize("name", SIGNATURE_FILES)
def test_a_signature_file_gets_the_minisign_programs_verdict(name, folder, signing):
    (change, good), path = SIGNATURE_FILES[name], folder / "manifest.json.minisig"
    path.write_bytes(change(path.read_bytes(), signing.secret))
    assert signing.audit(folder).verdict == ("valid" if good else "invalid")
    theirs = subprocess.run(["minisign", "-Vm", folder / "manifest.json", "-P", signing.public], capture_output=True)
    assert (theirs.returncode == 0) == good


def test_a_second_signature_in_the_file_is_not_passed_over(folder, signing):
    path = folder / "manifest.json.minisig"
    path.write_bytes(path.read_bytes() * 2)
    assert "four lines" in signing.audit(folder).problems[0].message


@pytest.mark.parametrize("paste", [str, lambda text: " ".join(text.split()), lambda text: text.replace("\n", "\n> ")])
def test_a_pasted_pub_file_is_a_signer(paste, folder, signing, cli):
    assert cli("verify", folder, "--signer", paste(signing.secret.public.file().decode())).code == 0


def test_a_wrong_signer_is_explained(folder, signing, cli, tmp_path):
    other, secret = new_key().public, signing.secret.file().decode()
    ours, theirs = (key.file().decode().split()[-2] for key in (signing.secret.public, other))
    (tmp_path / "secret").write_text(secret)
    for given, code, why in [
        (ours, 2, "a key's id"),
        (signing.public[:-1], 2, "cut short"),
        (f"{signing.public} {other.text}", 2, "neither a file nor one key"),
        ("absent.pub", 2, "neither a file nor one key"),
        (tmp_path / "secret", 2, "is a secret key"),
        (secret, 2, "is a secret key"),
        (folder / "manifest.json", 2, "it holds 0"),
        (other.text, 4, f"unknown key {ours} (signature not checked); --signer gave a different key, {theirs}"),
    ]:
        result = cli("verify", folder, "--signer", given)
        assert (result.code, why in result.text, secret.split()[-1][-60:] in result.text) == (code, True, False)


def test_unusable_secret_keys_are_input_errors(tmp_path, signing, cli):
    line = signing.secret.file().split()[-1]
    raw = base64.b64decode(line)
    for text, why in [
        (signing.public.encode(), "is a public key"),
        (b"\xff\0", "it holds 0"),
        (line[:-8], "cut short"),
        (base64.b64encode(raw[:70] + bytes(8) + raw[78:]), "it is damaged"),
        (base64.b64encode(b"EdXX" + raw[4:]), "algorithm is unknown"),
        (base64.b64encode(b"EdScB2" + b"\xff" * 152), "too long"),
        (base64.b64encode(b"EdScB2" + bytes(152)), "typed at a terminal"),
    ]:
        (tmp_path / "k").write_bytes(text)
        result = cli(*SMALL, tmp_path / "out", "--key", tmp_path / "k")
        assert (result.code, why in result.err) == (2, True)
    assert "cannot read" in cli(*SMALL, tmp_path / "out", "--key", tmp_path / "absent").err
    assert "not a key's text" in cli(*SMALL, tmp_path / "out", "--key", line.decode()).err
    assert not (tmp_path / "out").exists()


def test_a_key_of_the_first_release_signs_as_it_did(released, tmp_path):
    pair = released.KeyPair.generate()
    (tmp_path / "k").write_bytes(bytes(pair.secret_key) + b"\n")
    key = secret_key(tmp_path / "k")
    assert key.file() == (tmp_path / "k").read_bytes()
    assert key.sign(b"text") == bytes(pair.secret_key.sign(b"text", trusted_comment="exactcheck certificate")) + b"\n"


@pytest.mark.parametrize(("typed", "why"), [("pässword", None), ("other", "is wrong"), (None, "none could be read")])
def test_the_password_prompt(typed, why, released, tmp_path, monkeypatch, cli):
    def prompt(_):
        if typed is None:
            raise EOFError  # Ctrl-D
        return typed

    pair = released.KeyPair.generate()
    pair.secret_key.encrypt("pässword", opslimit=32768, memlimit=2**24)
    (tmp_path / "k").write_bytes(bytes(pair.secret_key))
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("getpass.getpass", prompt)
    result = cli(*SMALL, tmp_path / "out", "--key", tmp_path / "k")
    assert result.code == (2 if why else 0)
    assert (why or pair.public_key.to_base64().decode()) in result.text


@needs("minisign")
def test_the_minisign_program_and_we_accept_each_other(tmp_path, cli):
    def program(*words):
        return subprocess.run([shutil.which("minisign"), *words], cwd=tmp_path, capture_output=True).returncode

    ours = cli(*SMALL, tmp_path / "a", "--json").json["public_key"]
    assert program("-Vm", "a/manifest.json", "-P", ours) == 0
    assert program("-Vm", "a/manifest.json", "-p", own_key_path().with_suffix(".pub")) == 0

    assert program("-Sm", "a/manifest.json", "-s", own_key_path()) == 0
    assert cli("verify", tmp_path / "a").code == 0

    assert program("-G", "-W", "-p", "k.pub", "-s", "k.key") == 0
    assert program("-Vm", "a/manifest.json", "-p", "k.pub") != 0
    for variant in ([], ["-l"]):
        assert program("-Sm", "a/manifest.json", "-s", "k.key", *variant) == 0
        assert cli("verify", tmp_path / "a").code == 4
        assert cli("verify", tmp_path / "a", "--signer", tmp_path / "k.pub").code == 0

    assert cli(*SMALL, tmp_path / "b", "--key", tmp_path / "k.key").code == 0
    assert program("-Vm", "b/manifest.json", "-p", "k.pub") == 0
