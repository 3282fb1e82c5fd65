"""What the tests share: known answers, frozen certificates, and a forger who holds a trusted key."""

import copy
import gzip
import hashlib
import importlib.util
import json
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pytest

from exactcheck.audit.crashes import CRASH
from exactcheck.audit.verify import verify
from exactcheck.kernel import read_claim

ROOT = Path(__file__).parent.parent
FROZEN = ROOT / "tests" / "frozen" / "format-1"
KNOWN = json.loads((ROOT / "tests" / "known-answers.json").read_text())
PROGRAM = [sys.executable, "-m", "exactcheck"]


class Outcome(NamedTuple):
    code: int
    out: str
    err: str
    json: dict | None

    @property
    def text(self):
        """Everything printed, without its line breaks."""
        return " ".join((self.out + self.err).split())


def compact(value):
    return json.dumps(value, separators=(",", ":"))


def check(kind, claim, records):
    """The kernel alone. Raises Invalid, or returns the verdict and the tally."""
    statement = read_claim(kind, compact(claim))
    tally = statement.check(records)
    return statement.verdict(tally), tally


def needs(*programs):
    """A tool that CI installs, under any of these names. Elsewhere its tests may skip."""
    absent = not any(map(shutil.which, programs)) and not os.environ.get("CI")
    return pytest.mark.skipif(absent, reason=f"{programs[0]} is not installed")


def second_checker():
    spec = importlib.util.spec_from_file_location("check_enumeration", ROOT / "docs" / "check_enumeration.py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@dataclass
class Contents:
    kind: str
    claim: dict
    shards: list[list[str]]

    @property
    def records(self):
        return [line for shard in self.shards for line in shard]

    def but(self, **changes):
        return Contents(**copy.deepcopy(vars(self)) | changes)


def contents(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    shards = [gzip.decompress((folder / s["name"]).read_bytes()).decode().splitlines() for s in manifest["shards"]]
    return Contents(manifest["kind"], manifest["claim"], shards)


def frozen(name):
    return contents(FROZEN / name)


def packed(lines):
    return gzip.compress("".join(line + "\n" for line in lines).encode(), 1, mtime=0)


class Signing:
    """Writes any contents with correct digests and a trusted signature, so that only the mathematics can object."""

    def __init__(self, key):
        self.secret, self.public = key, key.public.text

    def sign(self, folder, manifest):
        (folder / "manifest.json").write_bytes(manifest)
        (folder / "manifest.json.minisig").write_bytes(self.secret.sign(manifest))

    def write(self, folder, given, data=None):
        """`data` replaces the first shard's bytes."""
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        shards = []
        for number, lines in enumerate(given.shards):
            name, body = f"records-{number:05}.jsonl.gz", packed(lines) if number or data is None else data
            (folder / name).write_bytes(body)
            shards.append({"name": name, "records": len(lines), "sha256": hashlib.sha256(body).hexdigest()})
        manifest = {"format": 1, "kind": given.kind, "claim": given.claim, "shards": shards}
        self.sign(folder, (json.dumps(manifest, indent=2) + "\n").encode())
        return folder

    def audit(self, folder):
        audit = verify(folder, signers=[self.public], jobs=1).certificates[0]
        assert not [problem for problem in audit.problems if CRASH in problem.message]
        return audit
