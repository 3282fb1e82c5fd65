"""Prints the tables of docs/performance.md. Cases a second are given as a ratio to a baseline of the same run.

python -m tests.benchmarks.throughput [rationals] [balls] [longer] [commands]
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from exactcheck.produce.enumeration import Enumerator
from tests import transcription as paper

ROOT = Path(__file__).parents[2]
RATIOS = "1/20,1/4,1/2,1,3/2,2,3,5"


class Workload(NamedTuple):
    part: str
    alpha: str
    length: int
    jobs: int
    rounds: int


WORKLOADS = [
    Workload("rationals", "1", 7, jobs=1, rounds=3),
    Workload("rationals", "1", 7, jobs=2, rounds=1),
    Workload("balls", "sqrt(2)", 6, jobs=1, rounds=3),
    Workload("longer", "1", 8, jobs=1, rounds=1),
]
COMMANDS = [
    "verify",
    "referee --html report.html",
    "prove",
    "solve seller.csv buyer.csv --out market --svg market.svg",
    "tight --below 0.51 --out tight",
    "hunt --alpha 1 --beta 16/25 --out hunt",
]


def baseline(length, sample=400):
    """Algorithm 2 on equation (6) in Fraction, long and short run afresh, on a seeded sample of the cases."""
    tree, ratios = Enumerator("1", RATIOS, length, "1/2", balls=False), paper.fractions(RATIOS)
    cases = [[ratios[i] for i in tree.path_to(index)] for index in Random(0).sample(range(tree.cases), sample)]
    start = time.perf_counter()
    for case in cases:
        for read in (case, case[1:]):
            paper.algorithm_2(Fraction(1), Fraction(1, 2), Fraction(1, 4), [Fraction(0)], read)
    return sample / (time.perf_counter() - start)


def measure(command, folder):
    """The command's JSON, its seconds from start-up to exit, and the peak memory of its largest process in MB."""
    settings = os.environ | {"XDG_CONFIG_HOME": folder, "PYTHONPATH": str(ROOT)}
    words, start = [sys.executable, "-m", "exactcheck", *command.split(), "--json"], time.perf_counter()
    process = subprocess.Popen(words, stdout=subprocess.PIPE, env=settings, cwd=folder)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != (5 if command.startswith("hunt") else 0):
        raise SystemExit(f"{command} failed")
    return json.loads(output), time.perf_counter() - start, usage.ru_maxrss / 1000


def one_round(work):
    """The figures of certify, and then those of verify."""
    grid = f"--alpha {work.alpha} --ratios {RATIOS} --max-length {work.length}" + " --balls" * (work.part == "balls")
    with tempfile.TemporaryDirectory() as folder:
        after = baseline(work.length)
        for command in (f"certify {grid} --out out", "verify out"):
            result, seconds, memory = measure(f"{command} --jobs {work.jobs}", folder)
            before, after = after, baseline(work.length)
            speed, base = result["cases"] / seconds, (before + after) / 2
            disk = sum(path.stat().st_size for path in Path(folder, "out").iterdir()) / 10**6
            yield speed, speed / base, memory, disk


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(text):
    print()
    row(*text.split(", "))
    print("|---" * len(text.split(", ")) + "|")


def enumerations(workloads):
    heading("α, length, cores, command, cases/s, × baseline, peak MB, disk MB")
    for work in workloads:
        rounds = [list(one_round(work)) for _ in range(work.rounds)]
        for command, results in zip(("certify", "verify"), zip(*rounds, strict=True), strict=True):
            figures = (f"{median(column):,.0f}" for column in zip(*results, strict=True))
            row(work.alpha, work.length, work.jobs, f"`{command}`", *figures)


def commands():
    heading("command, seconds, peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for side in ("seller", "buyer"):
            random = Random(side)
            rows = (f"{cents / 100:.2f},{random.randrange(1, 100)}\n" for cents in random.sample(range(10**6), 10_000))
            Path(folder, f"{side}.csv").write_text("value,count\n" + "".join(rows))
        for command in COMMANDS:
            _, seconds, memory = measure(command, folder)
            row(f"`{command}`", f"{seconds:.1f}", f"{memory:.0f}")


if __name__ == "__main__":
    known = {"commands", *(work.part for work in WORKLOADS)}
    parts = set(sys.argv[1:]) or known
    if not parts <= known:
        raise SystemExit(__doc__)
    compileall.compile_dir(ROOT / "exactcheck", quiet=1)  # as an installed package is
    if chosen := [work for work in WORKLOADS if work.part in parts]:
        enumerations(chosen)
    if "commands" in parts:
        commands()
