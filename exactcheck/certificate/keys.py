"""The keys that an audit trusts: the pinned release keys, the user's own, and those named on the command line."""

import codecs
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, NoReturn

from exactcheck.errors import InputError
from exactcheck.parameters import parameter

from .minisign import Malformed, PublicKey, key_name, read_public_key, read_secret_key

PINNED = Path(__file__).with_name("release-keys.txt")
MAX_KEY_BYTES = 8192
PUBLIC_CHARACTERS, SECRET_CHARACTERS = 56, 212
NAMED = "a key you named"
WHAT_SIGNER_TAKES = f"the sender's .pub file, or its {PUBLIC_CHARACTERS} characters that begin with RW"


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
    """A public key from its file, or from its text. No message repeats what looks like a key: it may be secret."""
    text = str(given).strip()
    typed = keys_in(text)
    advice = f"{parameter('signers')} takes {WHAT_SIGNER_TAKES}"
    # The sender could leave a file here that is named like the typed key or its id, and holds another key.
    is_text = isinstance(given, str) and not text.endswith(".pub")
    if is_text and re.fullmatch(r"(0x)?[0-9A-Fa-f]{14,16}(,.*)?", text):
        raise InputError(f"{text} is a key's id, which names the key and cannot check a signature; {advice}")
    if os.path.exists(given) and not (is_text and PUBLIC_CHARACTERS in map(len, typed)):
        source, line = text, key_line(Path(given))
    elif len(typed) == 1:
        source, line = "the text given", typed[0]
    else:
        raise InputError(f"{'this' if typed else repr(text[:100])} is neither a file nor one key; {advice}")
    if len(line) == SECRET_CHARACTERS:
        raise InputError(f"{source} is a secret key, which its owner must keep; {advice}")
    try:
        return read_public_key(line)
    except Malformed as error:
        raise InputError(f"{source} is not a minisign public key: {error}; {advice}") from None


def never_ask() -> NoReturn:
    raise InputError("the key has a password")


def trusted_keys(signers: Iterable[str | Path] = ()) -> list[TrustedKey]:
    pinned = [line for line in PINNED.read_text().splitlines() if line and not line.startswith("#")]
    keys = [TrustedKey(read_public_key(line), "an exactcheck release key") for line in pinned]
    # Without a home the path is relative, and would lie in the current folder, which may be a stranger's.
    if (own := own_key_path()).is_absolute():
        with suppress(InputError, Malformed):  # Having no usable key of one's own only means trusting less.
            keys.append(TrustedKey(read_public_key(key_line(own.with_suffix(".pub"))), "your own key"))
        with suppress(InputError, Malformed):
            keys.append(TrustedKey(read_secret_key(key_line(own), never_ask).public, "your own key"))
    named = [signers] if isinstance(signers, str | Path) else signers
    return keys + [TrustedKey(public_key(signer), NAMED) for signer in named]
