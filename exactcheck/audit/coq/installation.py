"""Finding the installed Coq, and keeping the user's settings away from it."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from exactcheck.audit.current_folder import program_folders
from exactcheck.kernel.objections import Undecided
from exactcheck.parameters import parameter

from .programs import Output, Task, run_all
from .sources import LIBRARY

TESTED_VERSIONS = ("8.16.1", "8.20.1", "9.2")
TESTED = "the proofs were tested with Coq {}, Coq {} and Rocq {}".format(*TESTED_VERSIONS)
HOW_TO_INSTALL = (
    "On Debian or Ubuntu run `sudo apt-get install --no-install-recommends coq libcoq-stdlib`, "
    "and on macOS `brew install rocq`"
)

# Coq's name for each program, and the subcommand of `rocq` that does the same.
PROGRAMS = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}
# These options leave out the user's start-up file, all warnings, the index of names, and machine code.
COMPILER_OPTIONS = ("-q", "-w", "-all", "-noglob", "-native-compiler", "no")

# Coq sees only PATH and the first group of environment variables. The others can change which files it loads, so
# they are added, one group at a time, only if this installation cannot load its standard library without them.
SYSTEM = "HOME USERPROFILE SYSTEMROOT PATHEXT"
RUNTIME_PATHS = "OCAMLPATH OCAMLFIND_CONF OCAMLLIB CAML_LD_LIBRARY_PATH LD_LIBRARY_PATH DYLD_LIBRARY_PATH"
STANDARD_LIBRARY_PATHS = "COQLIB COQCORELIB ROCQLIB ROCQRUNTIMELIB"
OTHER_LIBRARY_PATHS = "COQPATH ROCQPATH"


@dataclass(frozen=True)
class Coq:
    """One installation, set up to work in one folder."""

    commands: dict[str, list[str]]
    folder: Path
    settings: dict[str, str]  # the user's variables that it needs, beyond SYSTEM and PATH

    def task(self, program: str, *arguments: str, after: Sequence[str] = ()) -> Task:
        options = COMPILER_OPTIONS if program == "coqc" else ()
        command = [*self.commands[program], *options, "-Q", ".", LIBRARY, *arguments]
        # Coq searches the XDG folders for libraries. Its temporary files are to be removed with ours.
        folders = ("XDG_DATA_HOME", "XDG_DATA_DIRS", "XDG_CONFIG_HOME", "TMPDIR", "TEMP")
        environment = variables(SYSTEM.split()) | dict.fromkeys(folders, str(self.folder)) | self.settings
        environment["PATH"] = os.pathsep.join(program_folders())
        environment["OCAMLRUNPARAM"] = "s=1M,o=400"  # A small young heap, and rare collections of the old, are quicker.
        return Task(command, self.folder, environment, after)

    def run(self, name: str, program: str, *arguments: str) -> Output:
        [(_, output)] = run_all({name: self.task(program, *arguments)})
        return output

    def version(self) -> str:
        if found := re.search(r"version ([0-9][\w.+~-]*)", self.run("its version", "coqc", "--version").stdout):
            return found[1]
        raise Undecided("Coq's compiler did not name a version of Coq")


def variables(names: Iterable[str]) -> dict[str, str]:
    return {name: os.environ[name] for name in names if name in os.environ}


def find_program(name: str, folders: list[str]) -> str | None:
    """Given a bare name, `shutil.which` would try the current folder first on Windows."""
    endings = (".exe", ".bat", ".cmd") if sys.platform == "win32" else ("",)
    paths = (os.path.join(folder, name + ending) for folder in folders for ending in endings)
    return next(filter(shutil.which, paths), None)


def find_commands() -> dict[str, list[str]]:
    """Coq's three programs, all from one folder if it has them, or else `rocq`."""
    folders = program_folders()
    if compiler := find_program("coqc", folders):
        folders.insert(0, os.path.dirname(compiler))
    found = {program: path for program in PROGRAMS if (path := find_program(program, folders))}
    missing = [program for program in PROGRAMS if program not in found]
    if not missing:
        return {program: [path] for program, path in found.items()}
    if rocq := find_program("rocq", folders):
        return {program: [rocq, subcommand] for program, subcommand in PROGRAMS.items()}
    raise Undecided(
        f"{parameter('coq', True)} needs Coq, and neither `{missing[0]}` nor `rocq` was found on PATH, outside the "
        f"current folder. {HOW_TO_INSTALL}; {TESTED}. Everything else works without it"
    )


def find_coq(folder: Path) -> Coq:
    """The installed Coq, with as few of the user's settings as let it compile a trial file."""
    coq = Coq(find_commands(), folder, {})
    (folder / "Trial.v").write_text("From Coq Require Arith Lia.\n")
    groups = [variables(group.split()) for group in (RUNTIME_PATHS, STANDARD_LIBRARY_PATHS, OTHER_LIBRARY_PATHS)]
    for group in [{}, *filter(None, groups)]:
        coq = replace(coq, settings=coq.settings | group)
        try:
            coq.run("a trial file", "coqc", "Trial.v")
            return coq
        except Undecided as error:
            failure = str(error).removesuffix(".")
    tried = f", with or without your setting of {', '.join(coq.settings)}" if coq.settings else ""
    raise Undecided(f"Coq cannot load its standard library{tried}. {failure}. {HOW_TO_INSTALL}; {TESTED}")
