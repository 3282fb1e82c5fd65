"""Mutate the kernel's source with mutmut's operators, and run the fast tests on each mutant. See docs/mutation.md.

`mutmut run` leaves out module-level and decorated code, so here each mutant is a fresh import in a forked pytest.
Start it with tests/mutate_kernel.sh. Arguments are kernel modules or folders, or a file of survivors to try again.
JOBS in the environment limits the number of processes.
"""

import ast
import gc
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from contextlib import suppress
from importlib.machinery import SourceFileLoader
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import libcst as cst
import pytest
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.mutation.mutators import mutation_operators

KERNEL = Path("exactcheck/kernel").resolve()
TESTS = ["tests/kernel", "tests/produce/test_enumeration.py"]
OPTIONS = ["-qq", "-s", "--noconftest", "--assert=plain", "--disable-plugin-autoload", "-pno:cacheprovider"]
JOBS = int(os.environ.get("JOBS", 0)) or None
OUTCOMES = ("killed", "failed on import", "timed out", "survived")
SWAPS = {"all": "any", "any": "all", "min": "max", "max": "min"}


class Mutant(NamedTuple):
    path: str
    line: int
    start: int
    end: int
    new: str
    name: str


def weakenings(node):
    """What mutmut lacks: ways to drop a check, or a part of one."""
    if (isinstance(node, cst.Expr) and isinstance(node.value, cst.Call)) or isinstance(node, cst.Raise):
        yield cst.Pass()
    elif isinstance(node, cst.BooleanOperation):
        yield from (
            side.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()]) for side in (node.left, node.right)
        )
    elif isinstance(node, cst.Comparison) and len(node.comparisons) > 1:
        yield node.with_changes(comparisons=node.comparisons[:-1])
        yield node.with_changes(left=node.comparisons[0].comparator, comparisons=node.comparisons[1:])
    elif isinstance(node, cst.Integer):
        yield cst.parse_expression(f"({node.evaluated_value - 1})")
    elif isinstance(node, cst.Name) and node.value in SWAPS:
        yield node.with_changes(value=SWAPS[node.value])


def descendants(node):
    if not isinstance(node, cst.Annotation):
        yield node
        for child in node.children:
            yield from descendants(child)


def mutants(path):
    text = path.read_text()
    wrapper, lines = MetadataWrapper(cst.parse_module(text)), text.splitlines(keepends=True)
    spans, seen = wrapper.resolve(WhitespaceInclusivePositionProvider), set()
    operators = [
        (kind, make) for kind, name, make in mutation_operators if name not in ("string.lower", "string.upper")
    ]
    for node in descendants(wrapper.module):
        for other in [new for kind, make in operators if isinstance(node, kind) for new in make(node)] + [
            *weakenings(node)
        ]:
            span, new = spans[node], wrapper.module.code_for_node(other)
            start, end = (sum(map(len, lines[: at.line - 1])) + at.column for at in (span.start, span.end))
            if new != text[start:end]:
                change = " ".join(f"{text[start:end]} → {new}".split())
                name = f"{path.name}:{span.start.line}:{span.start.column} {change}"
                if name not in seen:
                    seen.add(name)
                    yield Mutant(str(path), span.start.line, start, end, new, name)


def run(item):
    item.ihook.pytest_runtest_setup(item=item)
    item.runtest()
    item.ihook.pytest_runtest_teardown(item=item, nextitem=None)


def survey(session):
    """Run the tests on the kernel as it is. Returns each one's time, and who reaches each line (None is the import)."""
    seconds, reach, current = {}, defaultdict(set), None

    def trace(frame, event, _):
        if frame.f_code.co_filename.startswith(str(KERNEL)):
            reach[frame.f_code.co_filename, frame.f_lineno].add(current)
            return trace

    sys.settrace(trace)
    for item in session.perform_collect(TESTS):
        if "cli" not in item.fixturenames:
            current, start = item.nodeid, time.process_time()
            run(item)
            seconds[current] = time.process_time() - start
    sys.settrace(None)
    return seconds, dict(reach), list(sys.modules)


def candidates(mutant):
    """The tests that reach the mutant's statement, likely killers first. If it runs on import, all the tests."""
    start, end = max(span for span in STATEMENTS[mutant.path] if span[0] <= mutant.line <= span[1])
    tests = set().union(*(REACH.get((mutant.path, line), ()) for line in range(start, end + 1)))

    def promise(test):
        return test not in tests, -KILLS[mutant.path, start][test], -KILLS[mutant.path][test], SECONDS[test]

    return sorted(SECONDS if None in tests else tests, key=promise), start


def attempt(mutant):
    text = Path(mutant.path).read_text()
    try:
        code = compile(text[: mutant.start] + mutant.new + text[mutant.end :], mutant.path, "exec")
    except SyntaxError:
        return "not Python"
    tests, statement = candidates(mutant)
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
            original, items = SourceFileLoader.get_code, {}
            SourceFileLoader.get_code = lambda self, name: code if self.path == mutant.path else original(self, name)
            signal.setitimer(signal.ITIMER_PROF, 5)
            __import__("exactcheck.kernel")
            for test in tests:
                os.write(writer, f"{test}\n".encode())
                signal.setitimer(signal.ITIMER_PROF, 2 + 2 * SECONDS[test])
                if test not in items:
                    items |= {item.nodeid: item for item in SESSION.perform_collect([test.split("::")[0]])}
                run(items[test])
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writer)
    with open(reader) as pipe:
        tried = pipe.read().splitlines()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status and tried:
        KILLS[mutant.path, statement][tried[-1]] += 1
        KILLS[mutant.path][tried[-1]] += 1
    return {0: "survived", -signal.SIGPROF: "timed out"}.get(status, "killed" if tried else "failed on import")


def listed(path):
    return list(mutants(path))


def surveyed():
    return survey(SESSION)


class Driver:
    def pytest_collection(self, session):
        global SESSION, SECONDS, REACH, STATEMENTS, KILLS
        SESSION, KILLS, paths = session, defaultdict(Counter), sorted(KERNEL.rglob("*.py"))
        with Pool(1) as pool:  # in a child, because this process must never import the kernel
            SECONDS, REACH, modules = pool.apply(surveyed)
        for name in modules:
            if not name.startswith(("exactcheck", "tests")) or name.startswith(
                ("exactcheck.trade", "exactcheck.certificate")
            ):
                with suppress(ImportError):
                    __import__(name)
        assert "exactcheck.kernel" not in sys.modules
        STATEMENTS = {
            str(path): [(1, 10**6)]
            + [(n.lineno, n.end_lineno) for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.stmt)]
            for path in paths
        }
        again = {line for name in sys.argv[1:] if name.endswith(".txt") for line in Path(name).read_text().splitlines()}
        named = [path for path in paths if not sys.argv[1:] or {path.stem, path.parent.name} & {*sys.argv[1:]}]
        with Pool(JOBS) as pool:
            every = [mutant for found in pool.map(listed, paths if again else named, 1) for mutant in found]
        chosen = [m for m in every if Path(m.path) in named or m.name in again]
        gc.collect()
        gc.freeze()  # or every child copies the heap
        control = Mutant(str(KERNEL / "__init__.py"), 1, 0, 0, "", "no change")
        assert attempt(control) == "survived", "the tests fail without a mutant"
        counts = defaultdict(Counter)
        with Pool(JOBS) as pool:
            for mutant, outcome in zip(chosen, pool.imap(attempt, chosen, 20), strict=True):
                counts[Path(mutant.path).relative_to(KERNEL)][outcome] += 1
                if outcome == "survived":
                    print(mutant.name, flush=True)
                elif outcome == "timed out":
                    print("timed out:", mutant.name, file=sys.stderr)
        for module, count in counts.items():  # docs/mutation.md adds these up by folder.
            figures = (count.total() - count["not Python"], *(count[outcome] for outcome in OUTCOMES))
            print(f"| `{module}` |", *(f"{figure:,} |" for figure in figures), file=sys.stderr)
        os._exit(0)  # pytest has nothing to add


if __name__ == "__main__":
    sys.exit(pytest.main(OPTIONS, plugins=[Driver()]))
