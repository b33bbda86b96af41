"""What the words and numbers of a result table mean, in Russian, Ukrainian and English."""

import math
import re
import unicodedata

from plita.exchange.lira.quantities import COLUMNS
from plita.inputs.units import Dimension, parse_unit

QUANTITIES = {name.lower(): name for names in COLUMNS.values() for name in names}
QUANTITIES |= {"nxy": "Txy", "τxy": "Txy", "mkp": "Mk"}

_LATIN = str.maketrans("мхуткнрс", "mxytknpc")
_CYRILLIC = str.maketrans("aceopxkhmtё", "асеорхкнмте")
_ROLES = {
    "cases": r"(№\s*№|nn)\s*(загр|завант|нагр|load|case|lc).*|(load )?cases|(состав|склад)( \w+)?|загружения$",
    "combination": r"(рсн|dcl|combination|load combination|сочетани\w*|сполучен\w*|комбинац\w*|комбінац\w*)",
    "case": r"(загр|завант|load ?case|loading|load$|case$|lc$|навантаження$|нагрузка$).*",
    "node": r"(уз[еолы]|вуз|node|joint)\w*",
    "element": r"(эле?м\w*|эл|еле?м\w*|кэ|се|fe|elem\w*|el|plate|bar)",
    "section": r"(сеч|перер|перет|sec|cross.?sec)\w*|нс|нп",
    "column": r"(столб|стовп|стб|ст$|col)\w*",
    "group": r"(груп|group).*|г|(dcf|рсу|рсз) (груп|group)\w*",
}
_ASIDE = r"^(тип|type|крит|crit|крт|krt|кс$|составл|складов|compon|форм|mode|№$|#$|№ ?п/п)"
_NUMBER_SIGN = re.compile(
    r"^(№|#|номер|nr\b|no\b|n°|n\b(?=.)|number( of)?)[\s.]*|[\s,]*(\bno|\bnumber|\bnum|\bid|#|№)$"
)
_PREAMBLE = re.compile(r"(?:единицы\s+измерения|одиниц\w+\s+вимір\w+|units?\s+(?:of|for))([^:]{1,80}):\s*([^;]+?)\s*$")
_ABOUT = (  # the words of a preamble line, and the kind that it gives a unit to
    (r"распредел.*момент|розподіл.*момент|distributed moment", "moments"),
    (r"распредел|розподіл|distributed|shear", "shears"),
    (r"напряж|напруж|stress", "stresses"),
    (r"углов|кутов|поворот|angular|rotation", "rotations"),
    (r"линейн|лінійн|linear|^ *(перемещ|переміщ|displacement)\w*$", "displacements"),
    (r"^ *(момент|moment)", "bar moments"),
    (r"усил|зусил|force", "bar forces"),
)


def tidy(text: str) -> str:
    """One line of printable text."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _folded(text: str) -> str:
    """In lower case, with the Latin letters that stand in Cyrillic words put right."""
    words = re.split(r"(\W+)", tidy(text).lower())
    return "".join(word.translate(_CYRILLIC) if re.search("[а-яієї]", word) else word for word in words)


def quantity(heading: str) -> tuple[str, str] | None:
    """The quantity that a heading such as "Mx ((т*м)/м)" names, and the text of its unit."""
    found = re.fullmatch(r"([^\W\d_]{1,3})\s*(?:[,;]\s*(.*)|([(\[].*)|\s(.*))?", tidy(heading))
    if not found or not (name := QUANTITIES.get(found[1].lower().translate(_LATIN))) or role(heading):
        return None
    return name, found[2] or found[3] or found[4] or ""


def role(heading: str) -> str | None:
    """What a column of numbers or names is for, such as "element" for "№ элем"."""
    text = _folded(heading).strip(" .:")
    if re.fullmatch(_ROLES["cases"], text) and not text.startswith("составл"):
        return "cases"
    text = _NUMBER_SIGN.sub("", text.replace("_", " ")).strip(" .")
    return next((name for name, words in _ROLES.items() if name != "cases" and re.fullmatch(words, text)), None)


def is_strange(heading: str) -> bool:
    """Whether a heading names neither a quantity nor something that says where a row belongs."""
    return bool(heading) and not (quantity(heading) or role(heading) or re.search(_ASIDE, _folded(heading)))


def unit_size(text: str) -> tuple[float, Dimension]:
    """The size of a unit in kN, m and rad. Raises ValueError for one that is not known."""
    plain = re.sub(r"[\[\]]", "", unicodedata.normalize("NFKC", text)).lower()
    plain, thousand = re.subn(r"\s*[*x×·]\s*(1000|10\^?3|1e\+?0*3)|1000\s*\*", "", plain)
    plain = re.sub(r"\b(тонн?а?|tonnes?|tons?|tonf|tnf)\b", "t", plain)
    plain = re.sub(r"\b(rd|рд)\b", "rad", plain)
    plain = re.sub(r"(пог\.?\s*м|п\.\s*м|м\.\s*п)\.?", "м", plain)
    try:
        size, dimension = parse_unit(plain)
    except ValueError:
        size, dimension = parse_unit(plain.translate(_CYRILLIC))
    if dimension == Dimension():
        raise ValueError(text)
    return size * (math.pi / 180) ** dimension.angle / 1000**thousand, dimension


def stated_unit(line: str) -> tuple[str, str] | None:
    """The kind and the unit of a line such as "Единицы измерения усилий: т"."""
    if not (found := _PREAMBLE.search(_folded(line))):
        return None
    return next(((kind, found[2]) for words, kind in _ABOUT if re.search(words, found[1])), None)


def opened_load(line: str) -> str | None:
    """The load that a line such as "1 - ЗАГРУЖЕНИЕ 1" or "Load case 2" opens; a combination's starts with "РСН"."""
    text = _folded(line)
    number = r"[\s.:№#_]*([0-9]{1,9})\b"
    numbered = re.match(r"([0-9]{1,9})\s*-(?!\s*[0-9])", text)
    if found := numbered or re.search(r"(?:загр\w*|завант\w*|load ?case|loading|\bcase|\blc|рсн|dcl)" + number, text):
        return f"РСН {found[1]}" if is_combined(text) else found[1]
    return None


def is_combined(line: str) -> bool:
    """Whether a title speaks of combinations of loads (РСН)."""
    return bool(re.search(r"\b(рсн|dcl)|\b(основное|особое|основне|особливе)\b( соч| спол|\)|$)", _folded(line)))


def is_about_cases(line: str) -> bool:
    return bool(re.search("загр|завант|load ?case", _folded(line)))


def is_about_coordinates(line: str) -> bool:
    text = _folded(line)
    return bool(re.search("координат[ыи]|coordinates|таблица узлов", text)) and not re.search("перем|displ", text)


def number(text: str) -> float | None:
    """A number as spreadsheets write it. A lone comma or point is the decimal mark."""
    try:
        value = float(text)
    except ValueError:
        plain = re.sub(r"[\s'’]", "", text).translate(str.maketrans("−–Ее", "--Ee"))
        plain = re.sub(r"^\((.*)\)$|^([0-9.,]+)-$", lambda found: f"-{found[1] or found[2]}", plain)
        if "," in plain and "." in plain:
            plain = plain.replace("," if plain.rfind(".") > plain.rfind(",") else ".", "")
        try:
            value = float(plain.replace(",", "."))
        except ValueError:
            return None
    return value if abs(value) < 1e30 else None
