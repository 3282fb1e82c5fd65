"""Where keys come from: the pinned release keys, the user's own, and those named on the command line."""

import codecs
import getpass
import os
import re
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from exactcheck.errors import InputError

from .files import write_whole
from .minisign import Malformed, PublicKey, SecretKey, key_name, new_key, read_public_key, read_secret_key

PINNED = Path(__file__).with_name("release-keys.txt")
MAX_KEY_BYTES = 8192
PUBLIC_CHARACTERS, SECRET_CHARACTERS = 56, 212
NAMED = "a key you named"
WHAT_SIGNER_TAKES = f"--signer takes the sender's .pub file, or its {PUBLIC_CHARACTERS} characters that begin with RW"


class TrustedKey(NamedTuple):
    key: PublicKey
    origin: str

    @property
    def description(self) -> str:
        return f"{key_name(self.key.key_id)}, {self.origin}"


def own_key_path() -> Path:
    configured = os.environ.get("XDG_CONFIG_HOME", "")
    base = Path(configured) if os.path.isabs(configured) else Path(os.path.expanduser("~/.config"))
    return base / "exactcheck" / "exactcheck.key"


def keys_in(text: str) -> list[str]:
    """The keys that stand on lines of their own, or else those among other words, as in a quoted mail."""
    alone = [line for line in map(str.strip, text.splitlines()) if re.fullmatch(r"RW[\w+/=]+", line)]
    return alone or re.findall(r"(?<![\w+/])RW[\w+/=]{30,}", text)


def key_line(path: Path) -> str:
    """The base64 line of a key file, however an editor or a mail program saved it."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_KEY_BYTES)
    except OSError as error:
        raise InputError(f"cannot read the key {path}: {error.strerror}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    keys = keys_in(data.decode("utf-16" if wide else "utf-8-sig", errors="replace").replace("\0", ""))
    if len(keys) != 1:
        raise InputError(f"{path} must hold one minisign key, a line that begins with RW; it holds {len(keys)}")
    return keys[0]


def public_key(given: str | Path) -> PublicKey:
    """A public key from its file, or from that file's text. No message repeats the text, which may be a secret."""
    text = str(given).strip()
    if os.path.exists(given):
        source, line = text, key_line(Path(given))
    elif len(typed := keys_in(text)) == 1:
        source, line = "the text given", typed[0]
    elif re.fullmatch(r"(0x)?[0-9A-Fa-f]{14,16}(,.*)?", text):
        raise InputError(f"{text} is a key's id, which names the key and cannot check a signature; {WHAT_SIGNER_TAKES}")
    else:
        raise InputError(f"{'this' if typed else repr(text[:100])} is neither a file nor one key; {WHAT_SIGNER_TAKES}")
    if len(line) == SECRET_CHARACTERS:
        raise InputError(f"{source} is a secret key, which its owner must keep; {WHAT_SIGNER_TAKES}")
    try:
        return read_public_key(line)
    except Malformed as error:
        raise InputError(f"{source} is not a minisign public key: {error}; {WHAT_SIGNER_TAKES}") from None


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
            raise InputError("--key takes the name of a secret key's file, not a key's text")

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
        raise InputError(f"cannot create your signing key {path}: {error.strerror}; use --key FILE") from None


def never_ask() -> NoReturn:
    raise InputError("the key has a password")


def trusted_keys(signers: Iterable[str | Path] = ()) -> list[TrustedKey]:
    pinned = [line for line in PINNED.read_text().splitlines() if line and not line.startswith("#")]
    keys = [TrustedKey(read_public_key(line), "an exactcheck release key") for line in pinned]
    own = own_key_path()
    with suppress(InputError, Malformed):  # having no usable key of one's own only means trusting less
        keys.append(TrustedKey(read_public_key(key_line(own.with_suffix(".pub"))), "your own key"))
    with suppress(InputError, Malformed):
        keys.append(TrustedKey(read_secret_key(key_line(own), never_ask).public, "your own key"))
    named = [signers] if isinstance(signers, str | Path) else signers
    return keys + [TrustedKey(public_key(signer), NAMED) for signer in named]
