"""Mathematics in ASCII, for output whose encoding lacks a symbol, as redirected output does on Windows."""

import codecs
import unicodedata

SPELL_OUT = "exactcheck-spell-out"  # the name of the handler for encoding errors
TABLE = """
    ≥>=   ≤<=   ≠!=   ≈~   ≡==   −-   –-   —--   ±+/-   ·*   ×x   √sqrt   ∞inf   ′'   …...   ⋯...   →->   ⇒=>   ∈in
    ∫integral   Σsum   Πprod   λlambda   ΛLambda   │|   ─-   ‘'   ’'   “"   ”"   ⌊floor(   ⌋)   ⌈ceil(   ⌉)
"""
SYMBOLS = {entry[0]: entry[1:] for entry in TABLE.split()}
SCRIPTS = {"<super>": "^", "<sub>": "_"}


def script(character: str) -> str:
    return SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0], "")


def in_ascii(character: str, previous: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character]
    bare = unicodedata.normalize("NFKD", character)[0]
    match unicodedata.name(bare, "").split():
        case ["GREEK", case, "LETTER", name]:
            return name.lower() if case == "SMALL" else name.title()
    bare = SYMBOLS.get(bare, bare)
    if not (bare.isascii() and bare.isprintable()):
        return ascii(character)[1:-1]
    return bare if script(previous) == script(character) else script(character) + bare


def spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return in_ascii(error.object[error.start], error.object[error.start - 1] if error.start else " "), error.start + 1


codecs.register_error(SPELL_OUT, spell_out)
