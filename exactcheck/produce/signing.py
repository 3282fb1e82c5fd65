"""The secret key that signs a new certificate."""

import getpass
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from exactcheck.certificate.keys import PUBLIC_CHARACTERS, key_line, keys_in, own_key_path
from exactcheck.certificate.minisign import Malformed, SecretKey, new_key, read_secret_key
from exactcheck.errors import InputError
from exactcheck.parameters import parameter

from .files import write_whole


def public_key_file(text: str, secret: str | Path | None) -> Path | None:
    """The .pub file beside a secret key, if there is one and it holds this public key."""
    with suppress(InputError):
        path = Path(secret or own_key_path()).with_suffix(".pub")
        if key_line(path) == text:
            return path
    return None


def secret_key(given: str | Path | None) -> SecretKey:
    """The key in that file, or else the user's own, which is made on first use."""
    path = own_key_path() if given is None else Path(given)
    if not os.path.exists(path):
        if given is None:
            create_key(path)
        elif keys_in(str(given)):
            raise InputError(f"{parameter('key')} takes the name of a secret key's file, not a key's text")

    def ask_password() -> bytes:
        if not (sys.stdin and sys.stdin.isatty()):
            raise InputError(f"{path} needs its password, which can only be typed at a terminal")
        try:
            return getpass.getpass(f"Password for {path}: ").encode()
        except (EOFError, UnicodeError):
            raise InputError(f"{path} needs its password, and none could be read") from None

    line = key_line(path)
    if len(line) == PUBLIC_CHARACTERS:
        raise InputError(f"{path} is a public key; signing needs the secret one, whose name usually ends in .key")
    try:
        return read_secret_key(line, ask_password)
    except Malformed as error:
        raise InputError(f"{path} is not a usable minisign secret key: {error}") from None


def create_key(path: Path) -> None:
    """The key is readable by its owner only, and never replaces one that another process has just made."""
    key = new_key()
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch, suppress(FileExistsError):
            draft = Path(scratch, path.name)
            write_whole(draft, key.file(), mode=0o600)
            try:
                os.link(draft, path)
            except OSError:  # the key exists, or the disk has no hard links
                path.touch(0o600, exist_ok=False)
                draft.replace(path)
            write_whole(path.with_suffix(".pub"), key.public.file())
    except OSError as error:
        advice = f"name another with {parameter('key')}"
        raise InputError(f"cannot create your signing key {path}: {error.strerror}; {advice}") from None
