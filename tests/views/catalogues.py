"""Finds every message in the source. As a script (`make messages`) it brings the catalogues up to date with them.

It reads the syntax trees, as Babel's own scanner loses messages that are nested or chosen by a condition.
"""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

from babel.messages import Catalog, pofile
from jinja2 import Environment, nodes

from plita.checks.results import CheckKind
from plita.loads.actions import Load
from plita.views.languages import LANGUAGES
from plita.views.report.loads import load_name, shown_fields

ROOT = Path(__file__).parents[2]
FOLDERS = ("app", "checks", "design", "elements", "exchange", "fem", "inputs", "loads", "meshes", "templates", "views")
# By function, the arguments that are texts to translate.
TEXTS = {
    **dict.fromkeys(("Message", "words", "step", "check", "remark", "done"), slice(1)),
    "table": slice(1, 2),
    "terms": slice(None),
}


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def in_python(path):
    for call in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(call, ast.Call):
            name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
            ids = [text for keyword in call.keywords if keyword.arg == "id" for text in literals(keyword.value)]
            for argument in call.args[TEXTS.get(name, slice(0))]:
                yield from ((text, ids[0]) if len(ids) == 1 else text for text in literals(argument))


def in_page(path):
    for call in Environment().parse(path.read_text("utf-8")).find_all(nodes.Call):
        if getattr(call.node, "name", "") == "words" and isinstance(call.args[0], nodes.Const):
            yield call.args[0].value


def of_loads():
    """The report calls a load and its values by their names in the source."""
    modules = [import_module(f"plita.loads.{path.stem}") for path in (ROOT / "loads").glob("[a-z]*.py")]
    for kind in {kind for module in modules for _, kind in inspect.getmembers(module, inspect.isclass)}:
        if issubclass(kind, Load) and not inspect.isabstract(kind):
            yield from (load_name(kind), *(name.replace("_", " ") for name in shown_fields(kind)))


def extracted():
    """Texts of fields and signs alone need no translation."""
    found = {path: in_python(path) for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.py"))}
    found[ROOT / "views/report/report.html"] = in_page(ROOT / "views/report/report.html")
    found[ROOT / "checks/results.py"] = [*found[ROOT / "checks/results.py"], *map(str, CheckKind)]
    found[ROOT / "views/report/loads.py"] = [*found[ROOT / "views/report/loads.py"], *of_loads()]
    template = Catalog()
    for path, texts in found.items():
        for text, context in (item if isinstance(item, tuple) else (item, None) for item in texts):
            if re.search("[A-Za-z]", re.sub(r"\{[^{}]*\}", "", text)):
                template.add(text, locations=[(path.relative_to(ROOT).as_posix(), None)], context=context)
    return template


def read(language):
    with (ROOT / f"views/languages/{language}.po").open("rb") as file:
        return pofile.read_po(file)


def write(language, catalogue):
    for entry in catalogue:
        entry.flags.discard("python-format")  # Babel takes "5 % of" for a field
    with (ROOT / f"views/languages/{language}.po").open("wb") as file:
        pofile.write_po(file, catalogue, width=120, sort_output=True, ignore_obsolete=True, omit_header=False)


if __name__ == "__main__":
    template = extracted()
    for language in LANGUAGES[1:]:
        catalogue = read(language)
        catalogue.update(template, update_creation_date=False)
        write(language, catalogue)
        print(f"{language}.po: {sum(not entry.string or entry.fuzzy for entry in catalogue if entry.id)} to translate")
