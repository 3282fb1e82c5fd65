"""Cases a second, end to end, as a ratio to the term-by-term baseline of the same run.

python -m tests.benchmarks.throughput [--lengths 7 8] [--jobs 1 2] [--rounds 3]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from random import Random
from statistics import median

from exactcheck.produce.enumeration import Enumerator
from tests import transcription as paper

RATIOS = "1/20,1/4,1/2,1,3/2,2,3,5"


def baseline(length, sample=400):
    """Algorithm 2 on equation (6) in Fraction, long and short run afresh, on a seeded sample of the cases."""
    tree, ratios = Enumerator("1", RATIOS, length, "1/2", balls=False), paper.fractions(RATIOS)
    cases = [[ratios[i] for i in tree.path_to(index)] for index in Random(0).sample(range(tree.cases), sample)]
    start = time.perf_counter()
    for case in cases:
        for read in (case, case[1:]):
            paper.algorithm_2(Fraction(1), Fraction(1, 2), Fraction(1, 4), [Fraction(0)], read)
    return sample / (time.perf_counter() - start)


def measure(words, folder):
    """Cases, seconds from start-up to exit, and the peak memory of the largest process in MB."""
    command = [sys.executable, "-m", "exactcheck", *map(str, words), "--json"]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | {"XDG_CONFIG_HOME": folder})
    result = json.loads(process.stdout.read())
    usage = os.wait4(process.pid, 0)[2]
    if result["verdict"] != "valid":
        raise SystemExit(f"{words[0]} says {result['verdict']}")
    return result["cases"], time.perf_counter() - start, usage.ru_maxrss / 1000


def one_round(length, jobs):
    with tempfile.TemporaryDirectory() as folder:
        out = os.path.join(folder, "certificate")
        grid = ["--alpha", 1, "--ratios", RATIOS, "--max-length", length, "--out", out]
        results = {}
        for words in (["certify", *grid], ["verify", out]):
            before = baseline(length)
            cases, seconds, memory = measure([*words, "--jobs", jobs], folder)
            base, disk = (before + baseline(length)) / 2, sum(entry.stat().st_size for entry in os.scandir(out))
            results[words[0]] = (cases, seconds, cases / seconds, base, cases / seconds / base, memory, disk / 10**6)
        return results


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lengths", type=int, nargs="+", default=[7])
    parser.add_argument("--jobs", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    print("command | length | jobs | cases | seconds | cases/s | baseline/s | × baseline | peak MB | disk MB")
    for length in arguments.lengths:
        rounds = [{jobs: one_round(length, jobs) for jobs in arguments.jobs} for _ in range(arguments.rounds)]
        for command in ("certify", "verify"):
            for jobs in arguments.jobs:
                figures = map(median, zip(*(each[jobs][command] for each in rounds), strict=True))
                shown = (f"{figure:,.{int(i == 1)}f}" for i, figure in enumerate(figures))
                print(command, length, jobs, *shown, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
