"""What every command says once it has written a certificate: who signed it, and how its receiver checks it."""

import os
import re
import shlex
import sys
from pathlib import Path

from exactcheck.certificate.keys import trusted_keys
from exactcheck.produce.signing import public_key_file

from .output import say, say_command


def typed(path: str) -> str:
    """A path as one argument in this system's shell. cmd.exe knows only double quotes, which no path contains."""
    path = os.path.join(".", path) if path.startswith(("-", "shipped:")) else path
    if sys.platform != "win32":
        return shlex.quote(path)
    return path if re.fullmatch(r"[\w.:\\/-]+", path) else '"' + path.rstrip("\\") + '"'


def print_how_to_send(out: str, public_key: str, key: str | None) -> None:
    """`out` and `key` are the command's --out and --key."""
    *standing, named = trusted_keys([public_key])
    signer = next((trusted for trusted in standing if trusted.key == named.key), named)
    file, option = public_key_file(public_key, key), f" --signer {public_key}"
    say("", f"Wrote {out}. Signer: {signer.description}")
    say_command("To check it here:   ", f"exactcheck verify {typed(out)}{option if signer is named else ''}")
    say_command("Its receiver runs:  ", f"exactcheck verify {typed(Path(os.path.abspath(out)).name)}{option}")
    say("Send the whole folder, and the public key (RW…) by another route." + (f" It is in {file}" if file else ""))
