#!/bin/sh
# Prints the kernel's surviving mutants. Needs the test extra and mutmut 3.10.0. See docs/mutation.md.
# Usage: [PYTHON=python] [JOBS=n] tests/mutate_kernel.sh [MODULE-OR-FOLDER... | /absolute/path/survivors.txt]
set -eu
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R exactcheck tests certificates docs pyproject.toml "$scratch"
cd "$scratch"
unset PYTHONDONTWRITEBYTECODE UPDATE_EXPECTED
"${PYTHON:-python}" -P tests/kernel/mutate.py "$@"
