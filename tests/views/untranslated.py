"""Finds the English that is left in a Russian or Ukrainian report, with its pictures, workbook and drawing.

python tests/views/untranslated.py MODEL ...
"""

import html
import json
import re
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path
from unittest import mock

import ezdxf
import numpy as np
import openpyxl
from matplotlib.text import Text
from PIL import ImageDraw

import plita
from plita.views.report import output

CODE = re.compile(
    r"""\w+\.(?:csv|xlsx|dxf|html)  # a file
    | \[+[\w.]+\]+ | "[a-z][\w\ .+-]*" | \((?:(?:top|bottom)\)|\w+…)  # a table, a value and a face, as they are typed
    | [A-Za-z_.]+\ =\ (?:true|false|"[^"]*"|\d|\[|\{) | \b[a-z\d-]+(?:[._][a-z]\w*|\[\d+\])+  # keys
    | \b(?:plita\ view|libegl1|libgl1-mesa-dri)""",
    re.VERBOSE,
)
WORD = re.compile(r"(?<![\w,])(?:[A-Z]?[a-z]{3,}|[A-Z]{3,}|of|in|at|on|to|by|or|is|no|kN|[kMG]Pa|mm|Hz|kg)(?!\w)")
SYMBOLS = {"cos", "sin", "tan", "cot", "min", "max", "exp", "III"}
NAMES = {"Plita", "Debian", "Ubuntu", "pyvista"}


def blank_pictures(shots):
    """Stands in for the renderer, which takes most of a report's time."""
    return nullcontext(lambda: [np.zeros((1, 1, 3), np.uint8)] * len(shots))


def english(text):
    return set(WORD.findall(CODE.sub(" ", text))) - SYMBOLS - NAMES


def page_texts(page):
    for data in map(json.loads, re.findall('<script type="application/json">(.*?)</script>', page, re.DOTALL)):
        yield from (*data["words"].values(), data["caveat"], *data["parts"], *data["names"], *data["modeTitles"])
        for field in data["fields"].values():
            yield from (field["label"], field["unit"], *field.get("sites", ()))
    page = re.sub(r"<(script|style)\b.*?</\1>|<!--.*?-->", "", page, flags=re.DOTALL)
    page = re.sub(r"<code>(?:&#\d+;|[^#<])*", "<code>", page)  # lines of a model file, but for their comments
    page = re.sub(r"<li>[\w.\[\]-]+: ", "<li>", page)  # a warning starts with its key
    yield from map(html.unescape, re.findall('(?:alt|title)="([^"]*)"', page) + re.split("<[^>]*>", page))


def texts(results, language):
    """All that a reader sees."""
    drawn = []
    with (
        tempfile.TemporaryDirectory() as name,
        mock.patch.object(output, "rendering", blank_pictures),
        mock.patch.object(ImageDraw.ImageDraw, "text", lambda _, at, text, *more, **keys: drawn.append(text)),
        mock.patch.object(Text, "draw", lambda text, _: drawn.append(text.get_text())),
    ):
        results.write(folder := Path(name), language=language)
        yield from (*drawn, *page_texts((folder / "report.html").read_text("utf-8")))
        for sheet in openpyxl.load_workbook(folder / "results.xlsx"):
            cells = (cell for row in sheet.values for cell in row if isinstance(cell, str))
            yield from (sheet.title, *(re.sub(r"^\S+\.\S+ = [^#]*", "", cell) for cell in cells))
        if (folder / "bars.dxf").exists():
            drawing = ezdxf.readfile(folder / "bars.dxf")
            yield from (text.dxf.text for text in drawing.modelspace().query("TEXT"))
            yield from (layer.description for layer in drawing.layers)


def english_in(shown):
    """Each English word, with a text that holds it."""
    seen = dict.fromkeys(shown)
    symbols = {symbol for text in seen for symbol in re.findall(r"(?:^|[;:] )([A-Za-z]+)\S*\s=\s", text)}
    return {word: text.strip() for text in seen for word in english(text) - symbols}


if __name__ == "__main__":
    left = {
        word: text for name in sys.argv[1:] for word, text in english_in(texts(plita.load(name).run(), "ru")).items()
    }
    print("\n".join(f"{word}: {text}" for word, text in left.items()))
    sys.exit(bool(left))
