"""A second checker for `rational-enumeration` certificates, written from format.md alone.

    python -I docs/check_enumeration.py CERTIFICATE_FOLDER

Exit: 0 valid (signature aside), 1 invalid, 2 wrong command line or a kind not checked here,
3 incomplete, 5 counterexample. The signature is left to minisign.

Records are never parsed. Each has one spelling, so the line is derived from the claim and
compared byte for byte. Equation (6) is summed afresh every time: slow, but easy to audit.
"""

import bisect
import fnmatch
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
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

MIB = 1 << 20
MAX_NUMBER = 200_000
ZERO, ONE = Fraction(0), Fraction(1)
OTHER_KINDS = (
    "ball-enumeration",
    "market",
    "failing-run",
    "run-witness",
    "market-witness",
    "identity",
    "region-cover",
)

Ratio = Fraction | None  # None is infinity, which keeps floats out
Row = tuple[int, Fraction]  # (t, y): the row that is 1 below t, y at t and 0 above


class InvalidError(Exception):
    """The certificate breaks a rule of the format."""


@dataclass(frozen=True)
class Claim:
    alpha: Fraction
    beta: Fraction
    ratios: list[Ratio]
    max_length: int


@dataclass(frozen=True)
class Run:
    """Algorithm 2 after reading r_1, ..., r_n."""

    r: tuple[Ratio, ...]  # r[i] is r_i, with r[0] = 0
    rows: tuple[Row, ...]  # rows[b - 1] is x(., b)
    b0: int = 1
    failed: bool = False


# The mathematics, in the page's notation.


def inverse(r: Ratio) -> Fraction:
    return ZERO if r is None else 1 / r


def phi(alpha: Fraction, i: int, r: Ratio) -> tuple[bool, Fraction]:
    """phi(i) as (is it infinite, finite value); such pairs compare as the values do."""
    if r is None:
        return (True, ZERO) if alpha > 0 else (False, Fraction(i))
    return False, (1 + alpha) * i + alpha * r


def h_hat(claim: Claim, run: Run, row: Row) -> Fraction:
    """Equation (6) at the run's next buyer value b, with x(., b) = row."""
    alpha, beta, r, b0 = claim.alpha, claim.beta, run.r, run.b0
    rows = (*run.rows, row)
    b, t0 = len(rows), rows[b0 - 1][0]

    def x(s: int, buyer: int) -> Fraction:
        t, y = rows[buyer - 1]
        return ONE if s < t else y if s == t else ZERO

    def a(s: int) -> Fraction:
        return sum((x(s1, b) for s1 in range(s + 1, b)), ZERO)

    def p(s: int) -> Fraction:
        return sum((x(s, b1) for b1 in range(b0, b)), ZERO)

    def w(s: int) -> Fraction:
        return inverse(r[s]) * math.prod(1 + inverse(r[i]) for i in range(t0 + 1, s))

    # r/(1+r) and 1/(1+r), with their limits at infinity.
    r_t0 = r[t0]
    weight1, weight2 = (ONE, ZERO) if r_t0 is None else (r_t0 / (1 + r_t0), 1 / (1 + r_t0))
    column = sum((x(s, b) for s in range(t0, b)), ZERO)
    h = ((b - b0) * (1 - beta) - alpha * column + alpha * x(t0, b0)) * weight1
    h += (
        (1 + alpha) * ((b - t0) * x(t0, b) - (b0 - t0) * x(t0, b0)) - (b - b0) * beta - alpha * a(t0) - alpha * p(t0)
    ) * weight2
    for s in range(t0 + 1, b0):
        h += ((1 + alpha) * (b - s) * x(s, b) - (b - b0) * beta - alpha * a(s) - alpha * p(s)) * w(s)
    for s in range(b0, b):
        h += ((b - s) * ((1 + alpha) * x(s, b) - beta) - alpha * a(s) - alpha * p(s)) * w(s)
    return h


def step(claim: Claim, before: Run, ratio: Ratio) -> tuple[Run, dict[str, object]]:
    """Read one more ratio. Returns the new run and the record's fields for this step."""
    run = replace(before, r=(*before.r, ratio))
    if run.failed:
        return run, {"step": "failed-earlier"}
    b = len(run.rows) + 1
    t, y = run.rows[-1]
    h = h_hat(claim, run, (t, y))
    if h >= 0:
        run = replace(run, rows=(*run.rows, (t, y)), b0=b if h == 0 else run.b0)
        return run, {"step": "copy", "t": t, "y": str(y), "H": str(h)}
    for t1 in range(t, b):
        if (False, (1 + claim.alpha) * b) <= phi(claim.alpha, t1, run.r[t1]):
            return replace(run, failed=True), {"step": "fail-virtual", "t": t1}
        # (6) is affine in x(t1, b), so two values give both coefficients.
        c0 = h_hat(claim, run, (t1, ZERO))
        c1 = h_hat(claim, run, (t1, ONE)) - c0
        if c1 != 0 and 0 < (y1 := -c0 / c1) <= 1:
            run = replace(run, rows=(*run.rows, (t1, y1)), b0=b)
            return run, {"step": "clear", "t": t1, "y": str(y1), "c0": str(c0), "c1": str(c1)}
    return replace(run, failed=True), {"step": "fail-exhausted", "t": b - 1}


def order(long: Run, short: Run) -> str | None:
    if long.failed or short.failed:
        return None
    (long_t, long_y), (short_t, short_y) = long.rows[-1], short.rows[-1]
    long_list, short_list = long.r[long_t:], short.r[short_t:]
    if long_list == short_list:
        return "equal" if long_y == short_y else "dominated" if long_y < short_y else "dominating"
    # Neither list is empty, and they differ, so a suffix here is a proper one.
    if long_list[-len(short_list) :] == short_list:
        return "dominated"
    if short_list[-len(long_list) :] == long_list:
        return "dominating"
    return "incomparable"


def big_x(claim: Claim, r: tuple[Ratio, ...], last: int) -> Fraction:
    """X_last by recursion (7)."""
    value = ZERO
    for b in range(1, last + 1):
        f = math.prod(1 + inverse(r[i]) for i in range(1, b))
        scale = b * (1 + claim.alpha)
        value = (1 - 1 / scale) * value + claim.beta * f / scale
    return value


def describe(claim: Claim, long: Run, short: Run, ratio: Ratio) -> tuple[Run, Run, str, bool]:
    """Extend a case by one ratio: both runs, the record, and whether it is a counterexample."""
    n = len(long.r)
    # Thresholds never fall, so if the prefix ends at 0 it was at 0 throughout.
    stationary = n >= 2 and not long.failed and long.rows[-1][0] == 0
    long, fields = step(claim, long, ratio)
    if n >= 2:
        short, _ = step(claim, short, ratio)
    record = {"r": ",".join("inf" if r is None else str(r) for r in long.r[1:]), **fields}
    short_t, short_y = short.rows[-1]
    record["short"] = None if short.failed else {"t": short_t, "y": str(short_y)}
    record["order"] = order(long, short)
    against = long.failed or (long.rows[-1][0] >= 2 and record["order"] != "dominated")
    if stationary:
        k, scale = n - 1, 1 + claim.alpha
        d = (
            (1 + inverse(long.r[1])) * ((k + 1) * scale - 1) * big_x(claim, short.r, k)
            + 1
            - ((k + 2) * scale - 1) * big_x(claim, long.r, k + 1)
        )
        big_k = big_x(claim, long.r, k + 2)
        record["D"], record["K"] = str(d), str(big_k)
        against = against or (big_k >= 1 and d < 0)
    return long, short, json.dumps(record, separators=(",", ":")), against


def first_successors(claim: Claim) -> list[int]:
    """For each ratio, the position from which on the ratios may follow it in a regular sequence.

    Whether phi(i) <= phi(i+1) does not depend on i, and phi does not fall as the ratio grows.
    """
    second = [phi(claim.alpha, 2, r) for r in claim.ratios]
    return [bisect.bisect_left(second, phi(claim.alpha, 1, r)) for r in claim.ratios]


def count_cases(claim: Claim) -> int:
    first = first_successors(claim)
    starting = [1] * len(first)  # sequences of the current length, by their first ratio
    total = 0
    for _ in range(claim.max_length):
        total += sum(starting)
        require(total <= 10**9, "manifest.json: the claim has more than 10^9 cases")
        from_here_on = list(itertools.accumulate(reversed(starting)))[::-1]
        starting = [from_here_on[j] for j in first]
    return total


def cases(claim: Claim) -> Iterator[tuple[str, bool]]:
    """Each case's record, in order, and whether it is a counterexample."""
    first, size = first_successors(claim), len(claim.ratios)
    start = Run(r=(ZERO,), rows=((0, claim.beta / (1 + claim.alpha)),))
    stack = [(start, start, iter(range(size)))]  # length 2,000 is too deep for recursion
    while stack:
        long, short, positions = stack[-1]
        position = next(positions, None)
        if position is None:
            stack.pop()
            continue
        long, short, record, against = describe(claim, long, short, claim.ratios[position])
        yield record, against
        if len(stack) < claim.max_length:
            stack.append((long, short, iter(range(first[position], size))))


# The envelope.


def require(condition: object, message: str) -> None:
    if not condition:
        raise InvalidError(message)


def clip(value: object) -> str:
    text = str(value)
    return text if len(text) <= 160 else f"{text[:100]}...{text[-50:]}"


def say(text: str) -> None:
    """All output passes here, so nothing but printable ASCII reaches the terminal."""
    print(re.sub(r"[^ -~]", lambda match: ascii(match[0])[1:-1], text))


def require_same(where: str, found: bytes, expected: bytes) -> None:
    """Show both sides from the key in or before which they first differ."""
    if found == expected:
        return
    pairs = enumerate(itertools.zip_longest(found, expected))
    at = next(i for i, (one, other) in pairs if one != other)
    starts = [key.start() for key in re.finditer(rb'"\w+":', expected) if key.start() <= at]
    window = slice(max([0, at - 100, *starts]), at + 60)
    raise InvalidError(f"{where}: at byte {at + 1}, found {found[window]!r}, expected {expected[window]!r}")


def read_member(folder: Path, name: str, limit: int) -> bytes | None:
    """The file's bytes, or None if it is missing."""
    if not os.path.lexists(folder / name):
        return None
    path = Path(os.path.realpath(folder / name))
    require(path.is_relative_to(os.path.realpath(folder)), f"{name}: a link out of the folder")
    require(path.is_file(), f"{name}: not a regular file")  # opening a pipe would hang
    with path.open("rb") as file:
        data = file.read(limit + 1)
    require(len(data) <= limit, f"{name}: larger than {limit} bytes")
    return data


def json_integer(text: str) -> int:
    require(len(text) <= MAX_NUMBER, "manifest.json: a number of over 200,000 characters")
    return int(text)


def json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    require(len(result) == len(pairs), "manifest.json: an object repeats a key")
    return result


def require_shape(value: Any, what: str, **types: type) -> None:
    """Exactly these keys, in this order, with these types (so true and 1.0 are not integers)."""
    where = f"manifest.json: {what}"
    require(type(value) is dict, f"{where} is not an object")
    found, expected = list(value), list(types)
    require(found == expected, f"{where} has keys {clip(found)}, expected {expected}")
    for key, wanted in types.items():
        require(type(value[key]) is wanted, f"{where}: {key} is not of type {wanted.__name__}")


def rational(text: object, what: str) -> Fraction:
    """A rational >= 0 in its one spelling. No number in a claim may be negative."""
    where = f"manifest.json: {what}"
    if not isinstance(text, str):
        raise InvalidError(f"{where} is not a string")
    require(len(text) <= MAX_NUMBER, f"{where} has over 200,000 characters")
    require(
        re.fullmatch(r"[0-9]+(/[1-9][0-9]*)?", text) and str(Fraction(text)) == text,
        f"{where} is '{clip(text)}', expected p or p/q >= 0, in lowest terms, without padding",
    )
    return Fraction(text)


def read_claim(raw: dict[str, Any]) -> Claim:
    require_shape(raw, "the claim", alpha=str, beta=str, ratios=list, max_length=int)
    texts, length = raw["ratios"], raw["max_length"]
    require(1 <= len(texts) <= 1000, f"manifest.json: {len(texts)} ratios, expected 1 to 1000")
    require(all(type(text) is str for text in texts), "manifest.json: a ratio is not a string")
    require(1 <= length <= 2000, f"manifest.json: max_length {clip(length)}, expected 1 to 2000")
    # The claim is measured as it stands in the manifest, one level of indentation deep.
    size = len(json.dumps(raw, indent=2).replace("\n", "\n  "))
    require(size <= MIB, f"manifest.json: the claim has {size} bytes, over 1 MiB")
    work = length * (len(raw["alpha"]) + len(raw["beta"]) + max(map(len, texts)))
    require(work <= 500_000, f"manifest.json: max_length x characters is {work}, over 500,000")
    alpha, beta = rational(raw["alpha"], "alpha"), rational(raw["beta"], "beta")
    require(0 < beta <= 1, f"manifest.json: beta is {clip(beta)}, expected 0 < beta <= 1")
    infinite = texts[-1] == "inf"
    finite = [rational(text, "a ratio") for text in (texts[:-1] if infinite else texts)]
    ascending = all(low < high for low, high in itertools.pairwise([ZERO, *finite]))
    require(ascending, "manifest.json: the ratios are not positive and strictly ascending")
    return Claim(alpha, beta, [*finite, None] if infinite else [*finite], length)


def check_listing(folder: Path, shards: list[Any]) -> None:
    for n, shard in enumerate(shards):
        require_shape(shard, f"shard {n}", name=str, records=int, sha256=str)
        where, name = f"manifest.json: shard {n}", f"records-{n:05d}.jsonl.gz"
        require(shard["name"] == name, f"{where} is named {clip(shard['name'])}, expected {name}")
        require(1 <= shard["records"] <= 10**6, f"{where}: records is not from 1 to 1,000,000")
        require(re.fullmatch(r"[0-9a-f]{64}", shard["sha256"]), f"{where}: malformed sha256")
    listed = {shard["name"] for shard in shards}
    for path in sorted(folder.iterdir()):
        if fnmatch.fnmatchcase(path.name, "records-*.jsonl.gz"):
            require(path.name in listed, f"{path.name}: not listed in the manifest")


def shard_lines(name: str, data: bytes) -> Iterator[bytes]:
    """Inflate a MiB at a time, so that a gzip bomb cannot fill the memory."""
    inflater = zlib.decompressobj(wbits=31)  # gzip only, and one member only
    line, number = b"", 1
    while not inflater.eof:
        try:
            chunk = inflater.decompress(data, MIB)
        except zlib.error as error:
            raise InvalidError(f"{name}: damaged gzip data ({error})") from None
        require(chunk or inflater.eof, f"{name}: the gzip data is cut short")
        data = inflater.unconsumed_tail
        for piece in io.BytesIO(chunk):
            line += piece
            require(len(line) <= 16 * MIB, f"{name} line {number}: longer than 16 MiB")
            if line.endswith(b"\n"):
                yield line
                line, number = b"", number + 1
    require(not line, f"{name} line {number}: no LF at its end")
    require(not inflater.unused_data, f"{name}: data after the gzip member")


def check_records(folder: Path, claim: Claim, shards: list[Any]) -> tuple[int, str]:
    total, listed = count_cases(claim), sum(shard["records"] for shard in shards)
    counts = f"manifest.json lists {listed} records, the claim has {total} cases"
    require(listed <= total, counts)
    expected = cases(claim)
    missing, example, checked, counterexamples = "", "", 0, 0
    for shard in shards:
        name, records, sha256 = shard["name"], shard["records"], shard["sha256"]
        data = read_member(folder, name, 16 * MIB)
        if data is None:
            missing = missing or f"{name} is missing"
            continue
        digest = hashlib.sha256(data).hexdigest()
        require(digest == sha256, f"{name}: sha256 is {digest}, the manifest says {sha256}")
        if missing:
            continue  # after a missing shard, digests only
        number = 0
        for number, line in enumerate(shard_lines(name, data), start=1):
            require(number <= records, f"{name} line {number}: the manifest says {records} lines")
            record, against = next(expected)
            where = f"{name} line {number}, sequence ({clip(json.loads(record)['r'])})"
            require_same(where, line, record.encode() + b"\n")
            if against:
                counterexamples += 1
                example = example or where
        require(number == records, f"{name}: {number} lines, the manifest says {records}")
        checked += number
    summary = f"{checked} of {total} records recomputed and right; "
    summary += f"counterexamples among them: {counterexamples}"
    if example:
        summary += f", the first at {example}"
    if missing or listed < total:
        return 3, f"incomplete: {missing or counts}. {summary}."
    if counterexamples:
        return 5, f"counterexample: {summary}."
    return 0, (
        f"valid, signature aside: {summary}. The cases are the regular sequences of length 1 to "
        f"{claim.max_length} over the claim's {len(claim.ratios)} ratio(s), at alpha = "
        f"{clip(claim.alpha)}, beta = {clip(claim.beta)}. A finite check is evidence, not a proof."
    )


def check(folder: Path) -> tuple[int, str]:
    """The exit code and the verdict. An invalid certificate raises InvalidError."""
    read_member(folder, "manifest.json.minisig", 16 * 1024)  # the rules for members only
    data = read_member(folder, "manifest.json", 16 * MIB)
    if data is None:
        return 3, "incomplete: manifest.json is missing."
    try:
        text = data.decode("ascii")
        manifest = json.loads(text, parse_int=json_integer, object_pairs_hook=json_object)
    except (ValueError, RecursionError) as error:
        raise InvalidError(f"manifest.json: not readable as ASCII JSON ({error})") from None
    require_shape(manifest, "the top level", format=int, kind=str, claim=dict, shards=list)
    version, kind = manifest["format"], manifest["kind"]
    require(version == 1, f"manifest.json: format is {clip(version)}, expected 1")
    if kind in OTHER_KINDS:
        return 2, f"not checked: this program does not check certificates of kind {kind}."
    require(kind == "rational-enumeration", f"manifest.json: unknown kind '{clip(kind)}'")
    claim = read_claim(manifest["claim"])
    check_listing(folder, manifest["shards"])
    # Only now that its shape is known: indenting arbitrary nesting could fill the memory.
    canonical = (json.dumps(manifest, indent=2) + "\n").encode()
    lines = itertools.zip_longest(io.BytesIO(data), io.BytesIO(canonical), fillvalue=b"")
    for number, (found, expected) in enumerate(lines, start=1):
        require_same(f"manifest.json line {number}", found, expected)
    return check_records(folder, claim, manifest["shards"])


def main(argv: list[str]) -> int:
    """Check one folder and return the exit code. argv is without the program's name."""
    if len(argv) != 1 or not os.path.isdir(argv[0]):
        print("usage: check_enumeration.py CERTIFICATE_FOLDER (an existing folder)", file=sys.stderr)
        return 2
    folder = Path(argv[0])
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # the format's own limits bound what is read
    try:
        code, verdict = check(folder)
    except InvalidError as error:
        code, verdict = 1, f"invalid: {error}"
    except OSError as error:
        code, verdict = 1, f"invalid: cannot read the certificate: {error}"
    except MemoryError:
        code, verdict = 3, "incomplete: out of memory, so nothing is decided."
    finally:
        sys.set_int_max_str_digits(digits)
    say(verdict)
    say("The signature was not checked. This program leaves it to minisign:")
    say(f"  minisign -Vm {shlex.quote(str(folder / 'manifest.json'))} -P KEY")
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
