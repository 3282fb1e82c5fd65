"""Known column names and currencies. A name counts only if every word in it is listed."""

import re
import unicodedata


def vocabulary(text: str) -> set[str]:
    return set(text.split())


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
HEAD_COUNTS = vocabulary("buyers sellers respondents responses observations people customers times")
FIRST_LABELS = vocabulary("respondent participant subject person customer bidder household case obs no nr #")
CUMULATIVE = re.compile(r".*cdf|survival|a?[ck]umul.*|[ck]um(sum|prob.*|freq.*|p|pct|percent.*|count)?")
SURVIVAL = re.compile(r"1 ?[-−] ?F.*|Pr?[(\[]\w* ?[>≥]=? ?\w*[)\]]")
YEAR = re.compile(r"(19|20)\d\d")

# ISO 4217, less TOP, CUP and KGS
CODES = """AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTC BTN BWP BYN BZD CAD
    CDF CHF CLP CNY COP CRC CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL
    HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL
    MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD
    RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TRY TTD TWD TZS UAH UGX USD UYU UZS
    VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG"""
ISO = "|".join(CODES.split())
# These take a decimal point. With others, `2.500` may be 2500.
LIKE_DOLLAR = (
    r"(?:[ACS]|US ?|AU|CA|HK|MX|NT|NZ)?\$|[£¥₹₩₪₱₦฿￥円元원]|S/\.?|RMB?|[Rr]s\.?|USD|GBP|CHF|JPY|CNY|INR|AUD|CAD"
)
SIGNS = rf"{LIKE_DOLLAR}|R\$|[֏؋৳៛₠-⃀﷼＄￡￦]|R(?= |$)|Ft"
SHORT = "[dns]?kr|zł|kč|lei|лв|р|руб|грн|s?fr|rs|rp|tl|ksh|rmb|usd|eur|gbp|chf|euros?|dollars?|yen|yuan"
CURRENCY = re.compile(rf"(?=\D)(?<![^\W\d])(?:(?i:{SHORT})\.?+|(?=[A-Z]{{3}})(?:{ISO})|{SIGNS})(?![^\W\d])")


def loosely(name: str) -> str:
    return name.casefold().replace(", ", ",")


def words(name: str) -> list[str]:
    text = re.sub(r"^(#|no\.?) of ", "number of ", name[:200].casefold())
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W_]+|[%#<>≤≥$€£¥]", plain)


def consists_of(name: str, needed: set[str], allowed: set[str]) -> bool:
    forms = [{word, word.removesuffix("s")} for word in words(name)]
    return any(form & needed for form in forms) and all(form & (needed | allowed) for form in forms)


def says_cumulative(name: str) -> bool:
    return any(map(CUMULATIVE.fullmatch, words(name))) or bool(SURVIVAL.fullmatch(name[:200]))


def is_cumulative(name: str) -> bool:
    """The paper's F, unlike its f, is cumulative."""
    return bool(re.fullmatch(r"F(_?[SBsb])?(\(.*\))?|Pr?[(\[].*[<≤].*", name[:200])) or says_cumulative(name)


def is_weight(name: str) -> bool:
    is_pivot = words(name)[:2] == ["count", "of"]
    return is_pivot or (consists_of(name, WEIGHT, WITH_WEIGHT) and not is_cumulative(name) and not is_numbering(name))


def is_count_of(name: str, value: str) -> bool:
    """As `buyers` or `bid count` is, beside `bid`."""
    if not is_value(value) or value.lower() in HEAD_COUNTS or is_numbering(name) or is_cumulative(name):
        return False
    return name.lower() in HEAD_COUNTS or is_weight(" ".join(w for w in words(name) if w not in words(value)))


def is_numbering(name: str) -> bool:
    """`respondent number` is an id, and `number of respondents` a weight."""
    parts = words(name)
    return len(parts) > 1 and parts[-1] in ("id", "no", "nr", "num", "number")


def is_value(name: str) -> bool:
    """A unit may follow in brackets."""
    return consists_of(re.sub(r"[(\[][^)\]]*.?", " ", name[:200]), VALUE, WITH_VALUE) and not is_weight(name)


def mentions_value(name: str) -> bool:
    return any(len(word) > 1 and consists_of(word, VALUE, VALUE) for word in words(name))


def ends_in_value(name: str) -> bool:
    """A `house price` is a price, and a `price rank` is not."""
    return mentions_value(" ".join(words(name)[-1:]))


def is_one_name(line: str) -> bool:
    """`Max price` is likely a name, and `Seller costs` a title."""
    return " " not in line or ((is_value(line) or ends_in_value(line)) and not line.endswith("s"))


def is_row_label(name: str, first: bool) -> bool:
    whole = " ".join(words(name))
    is_first_label = first and (not whole or whole in FIRST_LABELS or is_numbering(name))
    return is_first_label or bool(re.fullmatch("(.* )?id|index|row|rownames?|unnamed 0", whole))


def is_known(name: str) -> bool:
    return is_value(name) or is_weight(name)


def lists_names(cells: list[str]) -> bool:
    """Column names, unlike the words of one name or of a sentence."""
    whole = " ".join(cells)
    is_phrase = is_known(whole) and (whole.endswith("s") or not all(map(is_known, cells)))
    return any(is_known(cell) or cell == "id" for cell in cells[1:]) and not is_phrase
