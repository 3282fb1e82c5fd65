"""A second checker for `rational-enumeration` certificates, written from format.md alone.

    python -I docs/check_enumeration.py CERTIFICATE_FOLDER

Exit: 0 valid (the signature is left to minisign), 1 invalid, 2 wrong command line or a kind not checked here,
3 incomplete, 5 counterexample. The manifest and the records have one spelling, so each is derived and compared
byte for byte. Equation (6) is summed afresh every time: slow, but easy to audit.
"""

import bisect
import hashlib
import io
import itertools
import json
import math
import os
import re
import shlex
import sys
import zlib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

MIB, ZERO, ONE = 1 << 20, Fraction(0), Fraction(1)
WITNESS_KINDS = ("run-witness", "market-witness", "formula-witness")
OTHER_KINDS = ("ball-enumeration", "market", "failing-run", "identity", "region-cover", *WITNESS_KINDS)
Ratio = Fraction | None  # None is infinity, which keeps floats out
Row = tuple[int, Fraction]  # (t, y): the row that is 1 below t, y at t and 0 above


class Claim(NamedTuple):
    alpha: Fraction
    beta: Fraction
    ratios: list[Ratio]
    max_length: int


class Run(NamedTuple):
    r: tuple[Ratio, ...]  # r[i] is r_i, with r[0] = 0
    rows: tuple[Row, ...]  # rows[b - 1] is x(., b)
    b0: int = 1
    failed: bool = False


def inverse(r: Ratio) -> Fraction:
    return ZERO if r is None else 1 / r


def phi(alpha: Fraction, i: int, r: Ratio) -> tuple[bool, Fraction]:
    """phi(i) as (is it infinite, finite value); such pairs compare as the values do."""
    return (True, ZERO) if r is None and alpha > 0 else (False, (1 + alpha) * i + alpha * (r or ZERO))


def h_hat(claim: Claim, run: Run, row: Row) -> Fraction:
    """Equation (6) at the run's next buyer value b, with x(., b) = row."""
    alpha, beta, r, b0, rows = claim.alpha, claim.beta, run.r, run.b0, (*run.rows, row)
    b, t0 = len(rows), rows[b0 - 1][0]

    def x(s: int, buyer: int) -> Fraction:
        t, y = rows[buyer - 1]
        return ONE if s < t else y if s == t else ZERO

    a = {s: sum(x(s1, b) for s1 in range(s + 1, b)) for s in range(t0, b)}
    p = {s: sum(x(s, b1) for b1 in range(b0, b)) for s in range(t0, b)}
    w = {s: inverse(r[s]) * math.prod(1 + inverse(r[i]) for i in range(t0 + 1, s)) for s in range(t0 + 1, b)}
    first = (b - b0) * (1 - beta) - alpha * sum(x(s, b) for s in range(t0, b)) + alpha * x(t0, b0)
    second = (1 + alpha) * ((b - t0) * x(t0, b) - (b0 - t0) * x(t0, b0)) - (b - b0) * beta - alpha * (a[t0] + p[t0])
    h = first if (r_t0 := r[t0]) is None else first * r_t0 / (1 + r_t0) + second / (1 + r_t0)
    for s in range(t0 + 1, b0):
        h += ((1 + alpha) * (b - s) * x(s, b) - (b - b0) * beta - alpha * a[s] - alpha * p[s]) * w[s]
    for s in range(b0, b):
        h += ((b - s) * ((1 + alpha) * x(s, b) - beta) - alpha * a[s] - alpha * p[s]) * w[s]
    return h


def step(claim: Claim, before: Run, ratio: Ratio) -> tuple[Run, dict[str, object]]:
    """Algorithm 2 reads one more ratio. Returns the new run and the record's fields for this step."""
    run = before._replace(r=(*before.r, ratio))
    if run.failed:
        return run, {"step": "failed-earlier"}
    b, (t, y) = len(run.rows) + 1, run.rows[-1]
    if (h := h_hat(claim, run, (t, y))) >= 0:
        run = Run(run.r, (*run.rows, (t, y)), b0=b if h == 0 else run.b0)
        return run, {"step": "copy", "t": t, "y": str(y), "H": str(h)}
    for t1 in range(t, b):
        if (False, (1 + claim.alpha) * b) <= phi(claim.alpha, t1, run.r[t1]):
            return run._replace(failed=True), {"step": "fail-virtual", "t": t1}
        c0 = h_hat(claim, run, (t1, ZERO))
        c1 = h_hat(claim, run, (t1, ONE)) - c0  # (6) is affine in x(t1, b)
        if c1 != 0 and 0 < (y1 := -c0 / c1) <= 1:
            run = Run(run.r, (*run.rows, (t1, y1)), b0=b)
            return run, {"step": "clear", "t": t1, "y": str(y1), "c0": str(c0), "c1": str(c1)}
    return run._replace(failed=True), {"step": "fail-exhausted", "t": b - 1}


def order(long: Run, short: Run) -> str:
    (long_t, long_y), (short_t, short_y) = long.rows[-1], short.rows[-1]
    long_list, short_list = long.r[long_t:], short.r[short_t:]
    if long_list == short_list:
        return "equal" if long_y == short_y else "dominated" if long_y < short_y else "dominating"
    if long_list[-len(short_list) :] == short_list:  # neither is empty, and they differ, so the suffix is proper
        return "dominated"
    return "dominating" if short_list[-len(long_list) :] == long_list else "incomparable"


def big_x(claim: Claim, run: Run, last: int) -> Fraction:
    """X_last of the run's sequence, by recursion (7)."""
    value = ZERO
    for b in range(1, last + 1):
        f, scale = math.prod(1 + inverse(run.r[i]) for i in range(1, b)), b * (1 + claim.alpha)
        value = (1 - 1 / scale) * value + claim.beta * f / scale
    return value


def cases(claim: Claim, follows: list[int]) -> Iterator[tuple[dict[str, object], bool]]:
    """Each case's record, in order, and whether it is a counterexample."""
    start, last = Run(r=(ZERO,), rows=((0, claim.beta / (1 + claim.alpha)),)), len(claim.ratios) - 1
    stack = [(start, start, 0)]  # a prefix's long and short runs, and the position of the ratio to append
    while stack:
        prefix, short, position = stack.pop()
        if position < last:
            stack.append((prefix, short, position + 1))
        n, ratio = len(prefix.r), claim.ratios[position]
        long, fields = step(claim, prefix, ratio)
        short = step(claim, short, ratio)[0] if n >= 2 else start
        record = {"r": ",".join("inf" if r is None else str(r) for r in long.r[1:]), **fields}
        record["short"] = None if short.failed else {"t": short.rows[-1][0], "y": str(short.rows[-1][1])}
        record["order"] = None if long.failed or short.failed else order(long, short)
        against = long.failed or (long.rows[-1][0] >= 2 and record["order"] != "dominated")
        if n >= 2 and not prefix.failed and all(t == 0 for t, _ in prefix.rows):  # threshold-stationary
            k, scale = n - 1, 1 + claim.alpha
            d = (1 + inverse(long.r[1])) * ((k + 1) * scale - 1) * big_x(claim, short, k) + 1
            d -= ((k + 2) * scale - 1) * big_x(claim, long, k + 1)
            big_k = big_x(claim, long, k + 2)
            record["D"], record["K"] = str(d), str(big_k)
            against = against or (big_k >= 1 and d < 0)
        yield record, against
        if n < claim.max_length:
            stack.append((long, short, follows[position]))


def count_cases(claim: Claim) -> tuple[int, list[int]]:
    """The number of cases, and for each ratio the position from which on the ratios may follow it."""
    # Whether phi(i) <= phi(i+1) does not depend on i, and phi does not fall as the ratio grows.
    second = [phi(claim.alpha, 2, r) for r in claim.ratios]
    follows = [bisect.bisect_left(second, phi(claim.alpha, 1, r)) for r in claim.ratios]
    total, starting = 0, [1] * len(follows)  # the sequences of the current length, by their first ratio
    for _ in range(claim.max_length):
        total += sum(starting)
        require(total <= 10**9, "manifest.json: the claim has more than 10^9 cases")
        starting = [sum(starting[j:]) for j in follows]
    return total, follows


# The mathematics ends here, and the envelope begins.
class InvalidError(Exception):
    """The certificate breaks a rule of the format."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise InvalidError(message)


def clip(value: object) -> str:
    return text if len(text := str(value)) <= 160 else f"{text[:100]}...{text[-50:]}"


def require_same(where: str, found: bytes, expected: bytes) -> None:
    if found != expected:  # show both sides from the key in or before which they first differ
        at = next(i for i, (one, other) in enumerate(itertools.zip_longest(found, expected)) if one != other)
        keys = [key.start() for key in re.finditer(rb'"\w+":', expected) if key.start() <= at]
        window = slice(max(0, at - 100, *keys), at + 60)
        raise InvalidError(f"{where}: at byte {at + 1}, found {found[window]!r}, expected {expected[window]!r}")


def read_member(folder: Path, name: str, limit: int) -> bytes | None:
    """The file's bytes, or None if it is missing or unreadable."""
    try:
        (folder / name).lstat()  # raises if there is not even a link
        path = Path(os.path.realpath(folder / name))
        require(path.parent == folder.resolve(), f"{name}: a link out of the folder")
        require(path.is_file(), f"{name}: not a regular file")  # opening a pipe would hang
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError:
        return None
    require(len(data) <= limit, f"{name}: larger than {limit} bytes")
    return data


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "manifest.json: an object repeats a key")
    return dict(pairs)


def unpack(raw: Any, what: str, **types: type) -> list[Any]:
    """The values of an object with exactly these keys, in order, and types (so true and 1.0 are not integers)."""
    found = [(key, type(value).__name__) for key, value in raw.items()] if type(raw) is dict else type(raw).__name__
    expected = [(key, kind.__name__) for key, kind in types.items()]
    require(found == expected, f"manifest.json: {what} is {clip(found)}, expected an object with {expected}")
    return list(raw.values())


def rational(text: str) -> Fraction:
    """No number in a claim may be negative. The pattern also keeps Fraction from expanding 1e999999999."""
    spelled = len(text) <= 200_000 and re.fullmatch(r"[0-9]+(/[1-9][0-9]*)?", text) and str(Fraction(text)) == text
    require(spelled, f"manifest.json: '{clip(text)}' is not a plain p or p/q in lowest terms within 200,000 characters")
    return Fraction(text)


def read_claim(raw: Any) -> Claim:
    """The claim's limits of 1 MiB and of 32 arrays and objects follow from those checked here."""
    alpha, beta, texts, length = unpack(raw, "the claim", alpha=str, beta=str, ratios=list, max_length=int)
    require(all(type(text) is str for text in texts), "manifest.json: a ratio is not a string")
    c = len(alpha) + len(beta) + max(map(len, texts), default=0)
    for what, size, most, work in ("max_length", length, 2000, 500_000), ("ratio count", len(texts), 1000, 900_000):
        require(1 <= size <= most, f"manifest.json: {what} is {clip(size)}, expected 1 to {most}")
        require(size * c <= work, f"manifest.json: {what} x characters is {size * c}, over {work}")
    require(0 < rational(beta) <= 1, f"manifest.json: beta is {clip(beta)}, expected 0 < beta <= 1")
    finite = [rational(text) for text in (texts[:-1] if texts[-1] == "inf" else texts)]
    ascending = all(low < high for low, high in itertools.pairwise([ZERO, *finite]))
    require(ascending, "manifest.json: the ratios are not positive and strictly ascending")
    return Claim(rational(alpha), rational(beta), [*finite, None] if texts[-1] == "inf" else [*finite], length)


def shard_lines(name: str, data: bytes) -> Iterator[tuple[int, bytes]]:
    """The lines and their numbers. Inflates a MiB at a time, so that a gzip bomb cannot fill the memory."""
    inflater, line, number = zlib.decompressobj(wbits=31), b"", 1  # 31: gzip only, and one member only
    while not inflater.eof:
        try:
            chunk, data = inflater.decompress(data, MIB), inflater.unconsumed_tail
        except zlib.error as error:
            raise InvalidError(f"{name}: damaged gzip data ({error})") from None
        require(chunk or inflater.eof, f"{name}: the gzip data is cut short")
        for piece in io.BytesIO(chunk):
            line += piece
            require(len(line.removesuffix(b"\n")) <= 16 * MIB, f"{name} line {number}: longer than 16 MiB")
            if line.endswith(b"\n"):
                yield number, line
                line, number = b"", number + 1
    require(not line, f"{name} line {number}: no LF at its end")
    require(not inflater.unused_data, f"{name}: data after the gzip member")


def check_records(folder: Path, claim: Claim, shards: list[Any]) -> tuple[int, str]:
    (total, follows), listed = count_cases(claim), sum(shard["records"] for shard in shards)
    require(listed <= total, counts := f"manifest.json lists {listed} records, the claim has {total} cases")
    expected, missing, example, checked, counterexamples = cases(claim, follows), "", "", 0, 0
    for name, records, sha256 in (shard.values() for shard in shards):
        if (data := read_member(folder, name, 16 * MIB)) is None:
            missing = missing or f"{name} is missing or unreadable"
            continue
        digest, number = hashlib.sha256(data).hexdigest(), 0
        require(digest == sha256, f"{name}: sha256 is {digest}, the manifest says {sha256}")
        if missing:
            continue  # after a missing shard, digests only
        for number, line in shard_lines(name, data):
            require(number <= records, f"{name} line {number}: the manifest says {records} lines")
            record, against = next(expected)
            where = f"{name} line {number}, sequence ({clip(record['r'])})"
            require_same(where, line, json.dumps(record, separators=(",", ":")).encode() + b"\n")
            if against:
                counterexamples, example = counterexamples + 1, example or f", the first at {where}"
        require(number == records, f"{name}: {number} lines, the manifest says {records}")
        checked += number
    summary = f"{checked} of {total} records recomputed and right; counterexamples among them: {counterexamples}"
    if missing or listed < total:
        return 3, f"incomplete: {missing or counts}. {summary}{example}."
    if counterexamples:
        return 5, f"counterexample: {summary}{example}."
    return 0, (
        f"valid, signature aside: {summary}. The cases are the regular sequences of length 1 to {claim.max_length} "
        f"over the claim's {len(claim.ratios)} ratio(s), at alpha = {clip(claim.alpha)}, beta = {clip(claim.beta)}. "
        "A finite check is evidence, not a proof."
    )


def check(folder: Path) -> tuple[int, str]:
    """The exit code and the verdict. An invalid certificate raises InvalidError."""
    if (data := read_member(folder, "manifest.json", 16 * MIB)) is None:
        return 3, "incomplete: manifest.json is missing or unreadable."
    read_member(folder, "manifest.json.minisig", 16 * 1024)  # only its size and kind of file are checked
    try:
        sys.set_int_max_str_digits(200_000)  # a longer JSON integer is a ValueError, not hours of conversion
        manifest = json.loads(data.decode("ascii"), object_pairs_hook=json_object)
    except (ValueError, RecursionError) as error:
        raise InvalidError(f"manifest.json: not readable as ASCII JSON ({error})") from None
    sys.set_int_max_str_digits(0)  # from here on, the format's own limits bound the numbers
    version, kind, raw, shards = unpack(manifest, "the top level", format=int, kind=str, claim=dict, shards=list)
    require(version == 1, f"manifest.json: format is {clip(version)}, expected 1")
    if kind in OTHER_KINDS:
        return 2, f"not checked: this program does not check certificates of kind {kind}."
    require(kind == "rational-enumeration", f"manifest.json: unknown kind '{clip(kind)}'")
    claim = read_claim(raw)
    for n, shard in enumerate(shards):
        _, records, sha256 = unpack(shard, f"shard {n}", name=str, records=int, sha256=str)
        require(1 <= records <= 10**6, f"manifest.json: shard {n}: records is not from 1 to 1,000,000")
        require(re.fullmatch(r"[0-9a-f]{64}", sha256), f"manifest.json: shard {n}: malformed sha256")
        shard["name"] = f"records-{n:05d}.jsonl.gz"  # so any other name fails the comparison below
    # Only now that its shape is known: indenting arbitrary nesting could fill the memory.
    derived = io.BytesIO(json.dumps(manifest, indent=2).encode() + b"\n")
    for number, (found, expected) in enumerate(itertools.zip_longest(io.BytesIO(data), derived, fillvalue=b""), 1):
        require_same(f"manifest.json line {number}", found, expected)
    for name in sorted(set(os.listdir(folder)) - {shard["name"] for shard in shards}):
        require(not (name.startswith("records-") and name.endswith(".jsonl.gz")), f"{name}: not listed in the manifest")
    return check_records(folder, claim, shards)


def main(argv: list[str]) -> int:
    """Check one folder and return the exit code. argv is without the program's name."""
    if len(argv) != 1 or not os.path.isdir(argv[0]):
        print("usage: check_enumeration.py CERTIFICATE_FOLDER (an existing folder)", file=sys.stderr)
        return 2
    folder, digits = Path(argv[0]), sys.get_int_max_str_digits()
    try:
        code, verdict = check(folder)
    except InvalidError as error:
        code, verdict = 1, f"invalid: {error}"
    except (OSError, MemoryError) as error:
        code, verdict = 3, f"incomplete: nothing is decided ({str(error) or 'out of memory'})."
    finally:
        sys.set_int_max_str_digits(digits)
    command = f"  minisign -Vm {shlex.quote(str(folder / 'manifest.json'))} -P KEY"
    for line in verdict, "The signature was not checked. This program leaves it to minisign:", command:
        print(re.sub(r"[^ -~]", lambda match: ascii(match[0])[1:-1], line))  # only printable ASCII reaches a terminal
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
