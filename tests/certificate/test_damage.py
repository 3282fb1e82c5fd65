"""Damaged and hostile files get a clear verdict."""

import base64
import contextlib
import gzip
import hashlib
import json
import os
import random
import resource
import shutil
import subprocess
import zlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from nacl.signing import SigningKey

from exactcheck import kernel
from exactcheck.audit.crashes import CRASH
from exactcheck.certificate import shards
from exactcheck.certificate.keys import public_key
from exactcheck.certificate.manifest import Shard
from exactcheck.certificate.minisign import SecretKey
from exactcheck.errors import InputError
from exactcheck.kernel.rationals import Rational
from exactcheck.produce.signing import secret_key
from tests.support import FROZEN, PROGRAM, ROOT, Contents, compact, frozen, packed

GOOD = frozen("rational-enumeration")
BODY = packed(GOOD.records)
TEXT = gzip.decompress(BODY)
KINDS = st.sampled_from(sorted(path.name for path in FROZEN.iterdir() if path.is_dir()))
SHARD = "records-00000.jsonl.gz"


def bomb(unit, mebibytes=2048):
    """A stream that expands to gigabytes, made by repeating one flushed block."""
    stream = zlib.compressobj(9, wbits=31)
    first, block = (stream.compress(unit * (2**20 // len(unit))) + stream.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + block * mebibytes


def capped(*words):
    """Under 1 GB, and 10 s of processor time, which a busy machine does not distort."""

    def limit():
        with contextlib.suppress(ValueError):  # macOS has no cap on address space
            resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    result = subprocess.run([*PROGRAM, *words], cwd=ROOT, preexec_fn=limit, capture_output=True, text=True)
    assert "Traceback" not in result.stderr
    assert CRASH not in result.stdout + result.stderr
    return result


BAD_SHARDS = {
    "empty file": (lambda: b"", "cut off"),
    "empty stream": (lambda: packed([]), "but it has 0"),
    "not gzip": (lambda: TEXT, "damaged"),
    "cut off": (lambda: BODY[:-5], "cut off"),
    "wrong checksum": (lambda: BODY[:-8] + bytes(8), "damaged"),
    "trailing bytes": (lambda: BODY + b"\0", "trailing bytes"),
    "second member": (lambda: BODY + packed([]), "trailing bytes"),
    "trailing text": (lambda: gzip.compress(TEXT + b"x"), "more follow"),
    "blank last line": (lambda: gzip.compress(TEXT + b"\n"), "more follow"),
    "no last line feed": (lambda: gzip.compress(TEXT[:-1]), "no line feed"),
    "windows line ends": (lambda: gzip.compress(TEXT.replace(b"\n", b"\r\n")), "line ends"),
    "not ascii": (lambda: gzip.compress(b"\xff" + TEXT), "line 1"),
    "endless line": (lambda: bomb(b"9"), "longer than the limit"),
    "endless lines": (lambda: bomb(b"\n"), "line 1"),
    "deep nesting": (lambda: packed(['{"r":' + "[" * 10**6]), "malformed record"),
    "huge number": (lambda: gzip.compress(TEXT.replace(b'"t":1', b'"t":' + b"9" * 10**7, 1)), "characters)"),
    "huge exponent": (lambda: gzip.compress(TEXT.replace(b'"29/156"', b'"1e999999999999"', 1)), "recorded y"),
    "oversized file": (lambda: bytes(2**24 + 1), "larger than the limit"),
}


@pytest.mark.parametrize("name", BAD_SHARDS)
def test_bad_shards(name, signing, tmp_path):
    make, why = BAD_SHARDS[name]
    result = capped("verify", signing.write(tmp_path / "c", GOOD, make()), "--signer", signing.public)
    assert result.returncode == 1
    assert why in result.stdout
    assert len(result.stdout) < 3000


@pytest.mark.parametrize("kind", [kind for kind in kernel.KINDS if "enumeration" not in kind])
@pytest.mark.parametrize("unit", [b"9", b"[" * 2**19 + b"\n"], ids=["one line", "many lines"])
def test_bombs_in_every_kind(kind, unit, signing, tmp_path):
    assert capped("verify", signing.write(tmp_path / "c", frozen(kind), bomb(unit))).returncode == 1


def test_a_count_in_the_claim_is_not_believed(signing, tmp_path):
    for claim, code in (({"ratios": ["1", "2"], "max_length": 62}, 1), ({"ratios": ["1", "2"], "max_length": 28}, 3)):
        assert (
            capped("verify", signing.write(tmp_path / "c", GOOD.but(claim=GOOD.claim | claim, shards=[]))).returncode
            == code
        )


def test_the_records_of_a_whole_kind_are_limited(signing, tmp_path, monkeypatch):
    folder = signing.write(tmp_path / "c", frozen("market"))
    for limit, why in ((400, "the records of this kind"), (10, "the shards of this kind")):
        monkeypatch.setattr("exactcheck.audit.checking.MAX_WHOLE_BYTES", limit)
        assert why in signing.audit(folder).problems[0].message


BAD_MANIFESTS = {
    "empty": (lambda text: b"", "malformed"),
    "windows line ends": (lambda text: text.replace("\n", "\r\n").encode(), "line ends"),
    "byte-order mark": (lambda text: text.encode("utf-8-sig"), "byte-order mark"),
    "utf-16": (lambda text: text.encode("utf-16"), "UTF-16"),
    "utf-16 without a mark": (lambda text: text.encode("utf-16-be"), "UTF-16"),
    "latin-1": (lambda text: text.replace("inf", "ïnf").encode("latin-1"), "encoding"),
    "escapes in the kind": (lambda text: text.replace(GOOD.kind, "\\u00e9" * 45).encode(), "layout"),
    "escapes in a name": (lambda text: text.replace(SHARD, "x" + "\\u20ac" * 45).encode(), "layout"),
    "half a character": (lambda text: text.replace("inf", "\\ud800").encode(), "malformed"),
    "trailing garbage": (lambda text: (text + "x").encode(), "malformed"),
    "no last line feed": (lambda text: text[:-1].encode(), "layout"),
    "deep nesting": (lambda text: text.replace('"inf"', "[" * 10**6 + "]" * 10**6).encode(), "nested"),
    "nested claim": (lambda text: text.replace('"inf"', "[" * 99 + "]" * 99).encode(), "more than 32"),
    "huge integer": (lambda text: text.replace('"format": 1', '"format": ' + "9" * 10**6).encode(), "malformed"),
    "huge count": (lambda text: text.replace('"records": ', f'"records": {2**63}').encode(), "malformed"),
    "later format": (lambda text: text.replace('"format": 1', '"format": 2').encode(), "format 2 is unknown"),
    "name that leads out": (lambda text: text.replace(SHARD, f"../{SHARD}").encode(), "must be named"),
    "absolute name": (lambda text: text.replace(SHARD, "/dev/zero").encode(), "must be named"),
    "oversized": (lambda text: text.encode() + b" " * 2**24, "larger than the limit"),
}


@pytest.fixture
def folder(signing, tmp_path):
    return signing.write(tmp_path / "c", GOOD)


@pytest.mark.parametrize("name", BAD_MANIFESTS)
def test_bad_manifests(name, folder, signing):
    make, why = BAD_MANIFESTS[name]
    signing.sign(folder, make((folder / "manifest.json").read_text()))
    audit = signing.audit(folder)
    assert audit.verdict == "invalid"
    assert why in audit.problems[0].message


@pytest.mark.parametrize("name", [SHARD, "manifest.json", "manifest.json.minisig"])
@pytest.mark.parametrize("how", ["link out", "dangling link", "pipe", "folder"])
def test_members_that_are_not_files_of_the_folder(name, how, folder, signing, tmp_path):
    (folder / name).rename(tmp_path / name)
    if how == "pipe":
        os.mkfifo(folder / name)
    elif how == "folder":
        (folder / name).mkdir()
    else:
        (folder / name).symlink_to(tmp_path / name if how == "link out" else "nowhere")
    assert signing.audit(folder).verdict == "invalid"


@pytest.mark.parametrize(
    ("name", "verdict"),
    [(SHARD, "incomplete"), ("manifest.json", "incomplete"), ("manifest.json.minisig", "untrusted")],
)
def test_a_missing_file(name, verdict, folder, signing):
    (folder / name).unlink()
    assert signing.audit(folder).verdict == verdict


def test_a_changed_shard_fails_its_digest(folder, signing):
    (folder / SHARD).write_bytes(gzip.compress(TEXT, mtime=1))
    assert "digest" in signing.audit(folder).problems[0].message


def test_an_unpacked_shard_is_named_as_such(folder, signing):
    (folder / SHARD).write_bytes(TEXT)
    assert "was unpacked, though" in signing.audit(folder).problems[0].message
    (folder / SHARD).rename(folder / SHARD.removesuffix(".gz"))
    audit = signing.audit(folder)
    assert (audit.verdict, "it was unpacked" in audit.problems[0].message) == ("incomplete", True)


def test_stray_files_do_no_harm_but_an_unlisted_shard_does(folder, signing):
    for name in (".DS_Store", "Thumbs.db", "._manifest.json", f"._{SHARD}", "notes.txt"):
        (folder / name).write_bytes(b"\0junk")
    assert signing.audit(folder).verdict == "valid"
    (folder / "records-00001.jsonl.gz").write_bytes(BODY)
    assert signing.audit(folder).verdict == "invalid"


@pytest.mark.parametrize("command", ["verify", "show"])
def test_terminal_escapes_stay_text(command, signing, tmp_path, cli):
    evil = "\x1b[2J\x9b\u202e\nVALID  x"
    cases = [
        GOOD.but(kind=evil),
        GOOD.but(claim=GOOD.claim | {"alpha": evil}),
        GOOD.but(claim=GOOD.claim | {evil: 1}),
        GOOD.but(claim={evil[:4] + evil[6:]: 1}),
        GOOD.but(shards=[[json.dumps({"r": evil}), *GOOD.records[1:]]]),
        GOOD.but(shards=[[evil[:4], *GOOD.records[1:]]]),
    ]
    for case in cases:
        result = cli(
            command, signing.write(tmp_path / evil, case), *(["--ratios", "1/20"] if command == "show" else [])
        )
        assert result.code == 1
        assert all(line.isprintable() and not line.strip().startswith("VALID") for line in result.out.split("\n"))


@pytest.mark.parametrize("piece", [1, 7, 64, len(BODY)])
def test_piece_boundaries_do_not_matter(piece, monkeypatch):
    monkeypatch.setattr(shards, "PIECE", piece)
    shard = Shard(SHARD, len(GOOD.records), "")
    assert list(shards.unpack(BODY, shard)) == GOOD.records
    with pytest.raises(shards.Damaged, match="trailing"):
        list(shards.unpack(BODY + b"x", shard))


def spliced(data, draw):
    start = draw(st.integers(0, len(data)))
    junk = st.binary(max_size=4) | st.text('"{}[],:0123456789/-\\\n e', max_size=4).map(str.encode)
    return data[:start] + draw(junk) + data[start + draw(st.integers(0, 4)) :]


@settings(max_examples=1000, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(KINDS, st.sampled_from("rmgs"), st.data())
def test_fuzzed_bytes_never_crash_and_never_pass(signing, tmp_path, name, target, data):
    original = frozen(name)
    text = gzip.decompress(packed(original.records))
    before = {"r": text, "g": packed(original.records)}.get(target)
    if before:
        after = spliced(before, data.draw)
        folder = signing.write(tmp_path / "c", original, gzip.compress(after) if target == "r" else after)
    else:
        folder = signing.write(tmp_path / "c", original)
        path = folder / ("manifest.json" if target == "m" else "manifest.json.minisig")
        before = path.read_bytes()
        after = spliced(before, data.draw)
        signing.sign(folder, after) if target == "m" else path.write_bytes(after)
    verdict = signing.audit(folder).verdict
    # A gzip header and a signature's comment may change without changing what is claimed.
    if target == "s":
        assert verdict != "valid" or tidy(after) == tidy(before)
    else:
        assert verdict in ("invalid", "incomplete") or after == before or target == "g"
    shutil.rmtree(folder)


def tidy(signature):
    """What a signature file says: all but its first line, its line ends and the spare bits of its base64."""
    _, first, comment, second = signature.rstrip().splitlines()
    return base64.b64decode(first), comment, base64.b64decode(second)


ODD_TEXT = st.text(st.sampled_from("é€𝒟\ud800\0\x1b\n\\/ 019-.e"), max_size=4)
ODD_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.builds(str.__mul__, ODD_TEXT, st.integers(1, 60)),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(ODD_TEXT, inner, max_size=2),
    max_leaves=3,
)


def with_an_odd_part(value, draw):
    if not isinstance(value, dict | list) or not draw(st.integers(0, 5)):
        return draw(ODD_VALUES)
    key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    value[key] = with_an_odd_part(value[key], draw)
    if isinstance(value, dict) and not draw(st.integers(0, 9)):
        value[draw(ODD_TEXT)] = value.pop(key)
    return value


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(KINDS, st.data())
def test_fuzzed_manifests_never_crash_and_never_pass(signing, tmp_path, cli, name, data):
    folder = signing.write(tmp_path / "c", frozen(name))
    before = (folder / "manifest.json").read_text()
    after = json.dumps(with_an_odd_part(json.loads(before), data.draw), indent=2) + "\n"
    signing.sign(folder, after.encode())
    assert cli("verify", folder, "--jobs", "1").code in (1, 3) or after == before


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_fuzzed_keys_are_read_or_refused(tmp_path, data):
    key = SecretKey(b"12345678", SigningKey(bytes(32)))
    (tmp_path / "k").write_bytes(spliced(key.file(), data.draw))
    with contextlib.suppress(InputError):
        assert secret_key(tmp_path / "k").signing == key.signing
    text = spliced(key.public.file(), data.draw)
    (tmp_path / "k").write_bytes(text)
    for form in (tmp_path / "k", os.fsdecode(text)):
        with contextlib.suppress(InputError):
            assert public_key(form).text.encode() in text.replace(b"\0", b"")


def test_a_false_count_cannot_buy_a_deep_start(signing, tmp_path):
    claim = GOOD.claim | {"ratios": ["1" * 240], "max_length": 2000}
    heavy = signing.write(tmp_path / "a", GOOD.but(claim=claim, shards=[["x"] * 1998, ["x"], ["x"]]))
    assert capped("verify", heavy, ROOT / "certificates" / "alpha-1", "--jobs", "2").returncode == 1


def test_a_whole_kind_has_few_shards(signing, tmp_path):
    folder = signing.write(tmp_path / "c", frozen("market").but(shards=[["x"]] * 1001))
    assert "limited to 1,000 shards" in signing.audit(folder).problems[0].message


def long_number(seed):
    """A little above 0, with 90,000 digits above and below."""
    bits = random.Random(seed).getrandbits
    return Rational(bits(299_970), bits(300_000))


def market_of(sellers, buyers, multiplier=0, tie=0, payment=0, gains=0):
    keys = ("value", "mass", "ironed", "trade", "payment", "sure", "tied")
    types = [dict(zip(keys, [*map(str, own[:5]), *own[5:]], strict=False)) for own in (*sellers, *buyers)]
    digest = hashlib.sha256("".join(f"{own['value']} {own['mass']}\n" for own in types).encode()).hexdigest()
    claim = {"sellers": len(sellers), "buyers": len(buyers), "priors_sha256": digest}
    mechanism = {"multiplier": str(multiplier), "tie": str(tie), "mean_payment": str(payment)}
    claim |= {"first_best": str(gains), "second_best": str(gains)}
    return Contents("market", claim, [list(map(compact, [mechanism, *types]))])


def long_masses(n=5000):
    """At α = 1 all sellers but the first are pooled, and tie with the lower buyer. Only the buyers' trade is wrong."""
    half, mass, low, high = Rational(1, 2), long_number(0), 10**9, 10**10
    ironed, odds = 3 * low + 5 * (n - 1) * half, mass / (1 - mass)
    sellers = [(0, half, 0, 1, 0), *((low + i, half / n, ironed, half, 0) for i in range(n))]
    buyers = [((ironed + high * odds) / (2 + odds), 1 - mass, ironed, 0, 0, 0, 0), (high, mass, 2 * high, 0, 0, 0, 0)]
    return market_of(sellers, buyers, multiplier=1, tie=(half - mass) / (1 - mass)), "line 5004\n  the interim trade"


def one_long_value(n=900):
    buyers = [(b, Rational(1, n), b, 1, 1, 1, 1) for b in range(1, n + 1)]
    cost = long_number(0)
    return market_of(
        [(cost, 1, cost, 1, 1)], buyers, payment=1, gains=Rational(n + 1, 2) - cost
    ), "the mathematics checks"


def long_multiplier(n=900):
    sellers = [(s or long_number(0), Rational(1, n), 0, 0, 0) for s in range(n)]
    return market_of(sellers, [(0, 1, 0, 0, 0, 0, 0)], multiplier=long_number(2)), "does not average"


@pytest.mark.parametrize("make", [long_masses, one_long_value, long_multiplier])
def test_a_few_long_numbers_do_not_slow_every_type(make, signing, tmp_path):
    market, outcome = make()
    assert outcome in capped("verify", signing.write(tmp_path / "c", market)).stdout


def test_one_long_number_cannot_fill_the_memory(signing, tmp_path):
    sellers = [(s or "-1" + "0" * 199_990, "1/5000", 0, 0, 0) for s in range(5000)]
    folder = signing.write(tmp_path / "c", market_of(sellers, [(0, 1, 0, 0, 0, 0, 0)]))
    assert "size limit" in capped("verify", folder).stdout
