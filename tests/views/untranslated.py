"""Lists the text of a model's report that views/languages has no translation for. test_languages.py uses it too.

python tests/views/untranslated.py MODEL ...
"""

import re
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path
from unittest import mock

import numpy as np

import plita
from plita.views.languages import Words
from plita.views.report import output

WORD = re.compile(r"\b(?!(?:cos|sin|tan|cot|min|max|exp|csv|[MN](?:xy|nt))\b)[A-Za-z][a-z]{2,}\b")  # and no symbol


def blank_pictures(shots):
    """Stands in for the renderer, which takes most of a report's time."""
    return nullcontext(lambda: [np.zeros((1, 1, 3), np.uint8)] * len(shots))


def untranslated(results):
    missing = {}

    class Listening(Words):
        def __call__(self, text, *values):
            if WORD.search(text) and not self.find(text):
                missing[text] = None
            return super().__call__(text, *values)

    with tempfile.TemporaryDirectory() as folder, mock.patch.object(output, "rendering", blank_pictures):
        output.write_report(Path(folder), results._outcome, Listening("ru"))
    return list(missing)


if __name__ == "__main__":
    found = dict.fromkeys(text for name in sys.argv[1:] for text in untranslated(plita.load(name).run()))
    print("\n".join(found))
    sys.exit(bool(found))
