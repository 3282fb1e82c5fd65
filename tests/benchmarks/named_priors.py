"""Prints the table of docs/distributions.md: `solve` on named priors, beside a plain quadrature in the same run.

python -m tests.benchmarks.named_priors [pairs]

With `pairs` it solves every pair of families to six digits instead, which takes about six minutes.
"""

import json
import os
import subprocess
import sys
import time
from fractions import Fraction
from itertools import product

from tests import quadrature as plain
from tests.benchmarks.throughput import ROOT, heading, row

CUT = plain.truncated(plain.exponential(1), 0, 10)
MARKETS = [
    (plain.uniform(0, 1), plain.uniform(0, 1)),
    (plain.beta(2, 3), plain.exponential(1)),
    (plain.normal(0, 1), plain.normal(1, 1)),
    (plain.lognormal(0, 1), plain.pareto(3)),
    (plain.moved(CUT, 10, -1)._replace(text=f"10-{CUT.text}"), CUT),
]
FAMILIES = (
    "uniform(0,2) beta(2,5) exponential(1) normal(1,1) lognormal(0,1) pareto(2) equal-revenue(100) section6(1,1/10)"
)


def measure(seller, buyer, *flags):
    """The ratio's ends, the command's CPU seconds from start-up to exit, and a bound on its memory in MB."""
    words = [sys.executable, "-m", "exactcheck", "solve", seller, buyer, *flags, "--json"]
    process = subprocess.Popen(words, stdout=subprocess.PIPE, cwd=ROOT)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{seller} against {buyer} failed")
    ends = [Fraction(end) for end in json.loads(output)["ratio"] or (0, 0)]
    return ends, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def beside_scipy():
    heading("seller, buyer, default, `--width 1e-6`, scipy, × scipy")
    for seller, buyer in MARKETS:
        start = time.process_time()
        first_best, second_best = plain.first_and_second_best(seller, buyer)
        baseline = time.process_time() - start
        (coarse_low, coarse_high), default, _ = measure(seller.text, buyer.text)
        (low, high), seconds, _ = measure(seller.text, buyer.text, "--width", "1e-6")
        if not low <= second_best / first_best <= high or coarse_high - coarse_low > Fraction(1, 10_000):
            raise SystemExit(f"{seller.text} against {buyer.text}: the quadrature disagrees, or the aim was missed")
        figures = f"{default:.1f}", f"{seconds:.1f}", f"{baseline:.2f}", f"{seconds / baseline:.0f}"
        row(f"`{seller.text}`", f"`{buyer.text}`", *figures)


def pairs():
    heading("seller, buyer, default, its width, `--width 1e-6`, peak MB")
    for seller, buyer in product(FAMILIES.split(), repeat=2):
        (low, high), default, _ = measure(seller, buyer)
        _, seconds, memory = measure(seller, buyer, "--width", "1e-6")
        row(seller, buyer, f"{default:.1f}", f"{float(high - low):.1e}", f"{seconds:.1f}", f"{memory:.0f}")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["pairs"]):
        raise SystemExit(__doc__)
    pairs() if sys.argv[1:] else beside_scipy()
