"""The grammar of a text task: numbered documents of records, with repeaters and continuations."""

import re
from dataclasses import dataclass

import numpy as np

from plita.errors import InputError
from plita.meshes.geometry import MAX_ELEMENTS
from plita.messages import Message

MOST_RECORDS = {1: MAX_ELEMENTS, 3: MAX_ELEMENTS, 4: 2 * MAX_ELEMENTS}
MOST_OTHER_RECORDS = 4_000_000
MOST_NUMBERS = 30_000_000  # in one document
LARGEST = 1e15
EXPORT_AGAIN = "Mend it, or write the text file from LIRA again."

_START = re.compile(r"(?:\A|[)}])\s*([({])\s*(\d{1,4})\s*/")
_REPEATER = re.compile(r"[RrРр](?![^\W\d])\s*")
NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_SPELLING = str.maketrans({",": ".", "Е": "E", "е": "e", "−": "-", "–": "-"})
_CONTINUED = {1: 2, 7: 1}  # how many leading zeros mark a continuation


def place(document: int, row: int = 0) -> Message:
    """What stands for a file's key in the warnings and refusals of a task."""
    if row:
        return Message("document {document}, row {row}", document=document, row=int(row))
    return Message("document {document}", document=document)


@dataclass(frozen=True, eq=False)
class Document:
    """The records of one document after expansion. NaN pads short ones; a keyword counts as 0."""

    number: int
    values: np.ndarray  # (n, width)
    written: list[list[str]]  # the fields of the records that stand in the file
    origin: np.ndarray  # (n,) the written record that each is, or repeats

    def __len__(self) -> int:
        return len(self.values)

    def key(self, row: int) -> str:
        return place(self.number, row + 1)

    def refuse(self, bad: np.ndarray, problem: str, cure: str = EXPORT_AGAIN, shown: np.ndarray | None = None) -> None:
        """Refuse the first row that is `bad`. Its entry of `shown` takes the place of {} in the problem."""
        if bad.any():
            row = int(bad.reshape(len(bad), -1).any(axis=1).argmax())
            raise InputError(self.key(row), problem if shown is None else problem.format(f"{shown[row]:.10g}"), cure)

    def columns(self, start: int, count: int) -> np.ndarray:
        """(n, count) with zeros for missing fields."""
        part = np.nan_to_num(self.values[:, start : start + count])
        return np.pad(part, ((0, 0), (0, count - part.shape[1])))

    def integers(self, start: int, count: int = 1) -> np.ndarray:
        part = self.columns(start, count)
        self.refuse(part != np.round(part), "has a fraction where a whole number belongs")
        return part.astype(np.int64)

    def indices(self, column: int, count: int, what: str) -> np.ndarray:
        """A column of node or element numbers, counted from 0."""
        numbers = self.integers(column)[:, 0]
        self.refuse((numbers < 1) | (numbers > count), f"names {what} {{}}, and the task has {count}", shown=numbers)
        return numbers - 1

    def ends_at(self, width: int) -> None:
        """Refuse values beyond the fields whose meaning is known."""
        cure = 'Look for a missing "/", or remove what they stand for in LIRA.'
        self.refuse(np.nan_to_num(self.values[:, width:]) != 0, f"has more than the {width} known fields", cure)


def split_documents(text: str) -> dict[int, str]:
    """The text of each document in round brackets. Those in braces describe steel sections, and are left out."""
    text = text.strip().strip("\x1a\ufeff").strip()
    starts = list(_START.finditer(text))
    if not starts or starts[0].start():
        cure = 'A task starts with a document such as "( 0/ 1; NAME/ 2; 5/ )".'
        raise InputError("", "is not a LIRA text task", cure)
    if text[-1] not in ")}":
        raise InputError(f"document {int(starts[-1][2])}", 'has no closing ")": the file is cut short', EXPORT_AGAIN)
    bodies: dict[int, str] = {}
    for start, end in zip(starts, [*(start.start() for start in starts[1:]), len(text) - 1], strict=True):
        number, body = int(start[2]), text[start.end() : end]
        if start[1] == "{" and number == 13:
            continue
        if number in bodies:
            raise InputError(f"document {number}", "is given twice", "Join the two.")
        if body.replace("/", "").strip():
            bodies[number] = body
    return bodies


def read_document(number: int, body: str) -> Document:
    """Its size is worked out, and refused if too large, before any repeater is expanded."""
    records = iter(body.translate(_SPELLING).strip().removesuffix("/").split("/"))
    written: list[list[str]] = []
    rows, repeats, count = [], [], 0
    for record in map(str.strip, records):
        key = f"document {number}, row {count + 1}"
        if mark := _REPEATER.match(record):
            first, length, copies = _repeater(key, record[mark.end() :].split(), count)
            repeats.append((count, first, length, copies, _numbers(key, next(records, "").split(), words=False)))
            count += length * copies
        elif record:
            written.append(record.split())
            rows.append((count, _numbers(key, written[-1], words=number == 3)))
            count += 1
        elif number in (1, 4):
            raise InputError(key, "is empty, and would shift the numbers after it", 'Remove the extra "/".')
        if count > (most := MOST_RECORDS.get(number, MOST_OTHER_RECORDS)):
            raise InputError(key, f"makes {count:,} records, and the limit is {most:,}", "Check the repeater's counts.")
    width = max([1, *(len(item[-1]) for item in rows), *(len(item[-1]) for item in repeats)])
    _check_size(number, count, width)
    values, origin = np.full((count, width), np.nan), np.empty(count, dtype=int)
    for index, (row, fields) in enumerate(rows):
        values[row, : len(fields)], origin[row] = fields, index
    for row, first, length, copies, steps in repeats:
        made = slice(row, row + length * copies)
        values[made] = _repeated(number, values[first : first + length], copies, steps)
        origin[made] = np.tile(origin[first : first + length], copies)
    return _join(Document(number, values, written, origin))


def _check_size(number: int, count: int, width: int) -> None:
    if count * width > MOST_NUMBERS:
        problem = f"holds {count:,} records of up to {width:,} fields, and the limit is {MOST_NUMBERS:,} numbers"
        raise InputError(f"document {number}", problem, 'Check the repeaters\' counts, and look for a missing "/".')


def _numbers(key: str, fields: list[str], words: bool) -> list[float]:
    numbers = []
    for field in fields:
        if not (numeric := NUMBER.fullmatch(field)) and not (words and field[0].isalpha()):
            raise InputError(key, f"{field[:30]!r} is not a number", EXPORT_AGAIN)
        numbers.append(float(field) if numeric else 0.0)
        if not abs(numbers[-1]) < LARGEST or 0 < abs(numbers[-1]) < 1e-100:
            raise InputError(key, f"{field[:30]} is out of range", EXPORT_AGAIN)
    return numbers


def _repeater(key: str, fields: list[str], count: int) -> tuple[int, int, int]:
    """The first record to repeat, how many, and how often."""
    if len(fields) not in (2, 3) or not all(re.fullmatch("[0-9]{1,18}", field) for field in fields):
        raise InputError(key, "is not a sound repeater", 'Write "R n k/ steps/" for k copies of the last n records.')
    length, copies, *start = map(int, fields)
    first = start[0] - 1 if start and start[0] else count - length
    if length < 1 or first < 0 or first + length > count:
        raise InputError(key, f"repeats records that are not there: {count} stand before it", "Check its counts.")
    return first, length, copies


def _repeated(number: int, block: np.ndarray, copies: int, given: list[float]) -> np.ndarray:
    steps = np.tile(np.pad(given, (0, block.shape[1] - len(given))), (len(block), 1))
    if lead := {**_CONTINUED, 3: 1}.get(number):
        steps[block[:, 0] == 0, :lead] = 0
    if number == 1:
        steps[np.isnan(block)] = 0  # a triangle among quadrilaterals gains no node
    block = np.where(np.isnan(block) & (steps != 0), 0, block)
    return (block + np.arange(1, copies + 1)[:, None, None] * steps).reshape(-1, block.shape[1])


def _join(document: Document) -> Document:
    """Continuations joined to the records before them. Those of document 3 have keywords, and stay apart."""
    lead, values = _CONTINUED.get(document.number), document.values
    if not lead or not (continues := (document.columns(0, lead) == 0).all(axis=1)).any():
        return document
    document.refuse(continues[:1], "starts with 0, but has no record before it to continue")
    kept = ~np.isnan(values)
    kept[continues, :lead] = False
    record = (np.cumsum(~continues) - 1)[np.nonzero(kept)[0]]
    place = np.arange(len(record)) - np.searchsorted(record, record)
    _check_size(document.number, record[-1] + 1, place.max() + 1)
    joined = np.full((record[-1] + 1, place.max() + 1), np.nan)
    joined[record, place] = values[kept]
    return Document(document.number, joined, document.written, document.origin[~continues])
