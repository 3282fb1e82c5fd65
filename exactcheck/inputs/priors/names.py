"""The column names that we understand. A name counts only if every word in it is listed here."""

import re
import unicodedata


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


VALUE = vocabulary("""value val valuation price cost bid ask type wtp wta willingness observation observed amount
    v x s b seller buyer wert preis kosten valeur prix cout valor precio preco valore prezzo цена 价格""")
WITH_VALUE = vocabulary("""to pay accept max maximum min minimum reserve reservation private unit sale asking offer
    in per usd eur euro gbp chf jpy dollar cent $ € £ ¥""")
WEIGHT = vocabulary("""probability probabilities prob proba pr p pmf f mass weight w wt count n number num frequency
    frequencies freq proportion share percent percentage pct % quantity qty chance likelihood occurrence
    anteil anzahl gewicht haufigkeit wahrscheinlichkeit poids effectif probabilite frequence
    peso probabilidad probabilidade probabilita frecuencia frequencia frequenza cantidad
    частота вероятность количество 数量 频数 概率""")
WITH_WEIGHT = vocabulary("""of in relative rel absolute sample sampling survey prior seller buyer s b v x
    respondent response observation obs people customer""")
ROW_LABELS = ("id", "index", "row", "rowname", "rownames", "unnamed 0")
HEAD_COUNTS = vocabulary("buyers sellers respondents responses observations people customers times")
FIRST_LABELS = vocabulary("respondent participant subject person customer bidder household case obs no nr #")
CUMULATIVE = re.compile(r".*cdf|survival|a?[ck]umul.*|[ck]um(sum|prob.*|freq.*|p|pct|percent.*|count)?")
SURVIVAL = re.compile(r"1 ?[-−] ?F.*|Pr?[(\[]\w* ?[>≥]=? ?\w*[)\]]")
YEAR = re.compile(r"(19|20)\d\d")


def loosely(name: str) -> str:
    return name.casefold().replace(", ", ",")


def words(name: str) -> list[str]:
    text = re.sub(r"^(#|no\.?) of ", "number of ", name[:200].casefold())
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|[%#<>≤≥$€£¥]", plain)


def listed(word: str, known: frozenset[str]) -> bool:
    return word in known or word.removesuffix("s") in known


def consists_of(name: str, needed: frozenset[str], allowed: frozenset[str]) -> bool:
    parts = words(name)
    return any(listed(word, needed) for word in parts) and all(listed(word, needed | allowed) for word in parts)


def says_cumulative(name: str) -> bool:
    return any(map(CUMULATIVE.fullmatch, words(name))) or bool(SURVIVAL.fullmatch(name[:200]))


def is_cumulative(name: str) -> bool:
    """The paper's F, unlike its f, is cumulative."""
    return bool(re.fullmatch(r"F(_?[SBsb])?(\(.*\))?|Pr?[(\[].*[<≤].*", name[:200])) or says_cumulative(name)


def is_weight(name: str) -> bool:
    is_pivot = words(name)[:2] == ["count", "of"]
    return is_pivot or (consists_of(name, WEIGHT, WITH_WEIGHT) and not is_cumulative(name) and not is_numbering(name))


def is_count_of(name: str, value: str) -> bool:
    """Names that are a weight's only beside this value's: `buyers`, and `bid count` beside `bid`."""
    if not is_value(value) or value.lower() in HEAD_COUNTS or is_numbering(name) or is_cumulative(name):
        return False
    return name.lower() in HEAD_COUNTS or is_weight(" ".join(w for w in words(name) if w not in words(value)))


def is_numbering(name: str) -> bool:
    """`respondent number` counts the rows, where `number of respondents` is a weight."""
    parts = words(name)
    return len(parts) > 1 and parts[-1] in ("id", "no", "nr", "num", "number")


def is_value(name: str) -> bool:
    """A unit may follow in brackets."""
    return consists_of(re.sub(r"[(\[][^)\]]*.?", " ", name[:200]), VALUE, WITH_VALUE) and not is_weight(name)


def mentions_value(name: str) -> bool:
    return any(len(word) > 1 and listed(word, VALUE) for word in words(name))


def ends_in_value(name: str) -> bool:
    """A `house price` is a price, and a `price rank` is not."""
    return mentions_value(" ".join(words(name)[-1:]))


def is_one_name(line: str) -> bool:
    """`Max price` is more likely a column's name, and `Seller costs` a title."""
    return " " not in line or ((is_value(line) or ends_in_value(line)) and not line.endswith("s"))


def is_row_label(name: str, first: bool) -> bool:
    whole = " ".join(words(name))
    if whole in ROW_LABELS or whole.endswith(" id"):
        return True
    return first and (not whole or whole in FIRST_LABELS or is_numbering(name))


def is_known(name: str) -> bool:
    return is_value(name) or is_weight(name)


def lists_names(cells: list[str]) -> bool:
    """Whether these are column names, and not the words of one name or of a sentence."""
    whole = " ".join(cells)
    is_phrase = is_known(whole) and (whole.endswith("s") or not all(map(is_known, cells)))
    return any(map(is_known, cells[1:])) and not is_phrase
