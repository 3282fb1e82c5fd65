import shutil
import stat
import subprocess

import minisign
import pytest

from exactcheck.api import certify
from exactcheck.certificate.keys import own_key_path
from tests.support import Signing, frozen, needs

SMALL = ("certify", "--alpha", "1", "--ratios", "1,2", "--max-length", "2", "--out")


@pytest.fixture
def folder(signing, tmp_path):
    return signing.write(tmp_path / "c", frozen("rational-enumeration"))


def test_the_users_key_is_made_once_and_kept_private(tmp_path, monkeypatch, cli):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    first, second = (certify(1, "1", 1, tmp_path / name).public_key for name in "ab")
    assert first == second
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
    (folder / "manifest.json.minisig").write_bytes(bytes(signing.secret.sign(b"other")))
    assert "does not match" in signing.audit(folder).problems[0].message


def test_a_borrowed_key_id_is_invalid(folder, signing):
    impostor = minisign.KeyPair.generate()
    impostor.secret_key._keynum_sk.key_id[:] = signing.secret._keynum_sk.key_id
    Signing(impostor).sign(folder, (folder / "manifest.json").read_bytes())
    assert signing.audit(folder).verdict == "invalid"


@pytest.mark.parametrize(
    "damage", [lambda s: b"", lambda s: s[:-20], lambda s: s + b"x\n", lambda s: s.replace(b"timestamp", b"x")]
)
def test_a_damaged_signature_is_invalid(damage, folder, signing):
    path = folder / "manifest.json.minisig"
    path.write_bytes(damage(path.read_bytes()))
    assert signing.audit(folder).verdict == "invalid"


def test_unusable_keys_are_input_errors(tmp_path, signing, cli, folder):
    locked = minisign.KeyPair.generate().secret_key
    locked.encrypt("password", opslimit=32768, memlimit=2**24)
    for name, text in (("public", signing.public.encode()), ("junk", b"\xff\0"), ("locked", bytes(locked))):
        (tmp_path / name).write_bytes(text)
    for name in ("public", "junk", "locked", "absent"):
        assert cli(*SMALL, tmp_path / "out", "--key", tmp_path / name).code == 2
        assert name == "public" or cli("verify", folder, "--signer", tmp_path / name).code == 2
    assert not (tmp_path / "out").exists()


@needs("minisign")
def test_the_minisign_program_and_we_accept_each_other(tmp_path, cli):
    def program(*words):
        return subprocess.run([shutil.which("minisign"), *words], cwd=tmp_path, capture_output=True).returncode

    ours = cli(*SMALL, tmp_path / "a", "--json").json["public_key"]
    assert program("-Vm", "a/manifest.json", "-P", ours) == 0
    assert program("-Vm", "a/manifest.json", "-p", own_key_path().with_suffix(".pub")) == 0

    assert program("-G", "-W", "-p", "k.pub", "-s", "k.key") == 0
    assert program("-Vm", "a/manifest.json", "-p", "k.pub") != 0
    for variant in ([], ["-l"]):
        assert program("-Sm", "a/manifest.json", "-s", "k.key", *variant) == 0
        assert cli("verify", tmp_path / "a").code == 4
        assert cli("verify", tmp_path / "a", "--signer", tmp_path / "k.pub").code == 0

    assert cli(*SMALL, tmp_path / "b", "--key", tmp_path / "k.key").code == 0
    assert program("-Vm", "b/manifest.json", "-p", "k.pub") == 0
