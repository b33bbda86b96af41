"""The manual's links lead somewhere, and its snippets are what they say."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest

import plita
from plita.templates import KINDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def links(page):
    """The files that a page points at, each with its anchor."""
    targets = re.findall(r"\]\(([^):]+)\)", re.sub("`[^`\n]*`", "", prose(page)))
    parts = (target.partition("#") for target in targets)
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def snippets(page):
    return [tomllib.loads(text) for language, text in FENCED.findall(page.read_text("utf-8")) if language == "toml"]


@each_page
def test_links_lead_somewhere(page):
    broken = [
        (file.name, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken


@each_page
def test_files_that_are_named_exist(page):
    named = re.findall(r"\b(?:examples|notebooks|benchmarks|tests)/[\w./-]*\w", page.read_text("utf-8"))
    assert not [name for name in named if not (ROOT / name).exists() and "-results" not in name]


def test_every_page_and_picture_is_linked():
    linked = {file for page in PAGES for file, _ in links(page) if file != page}
    pages = {path.resolve() for path in (ROOT / "docs").rglob("*") if path.suffix in (".md", ".png")}
    assert not pages - linked


def test_every_template_has_a_picture():
    assert {file.stem for page in PAGES for file, _ in links(page) if file.suffix == ".png"} >= set(KINDS)


def test_snippets_parse_and_those_of_templates_load():
    shown = [tables for page in PAGES for tables in snippets(page) if tables.keys() & set(KINDS)]
    for tables in shown:
        plita.load({"format": 1} | tables)
    assert {kind for tables in shown for kind in tables} >= {"panel", "tank", "round-tank", "slab"}


def test_the_tutorials_tables_add_to_the_starter():
    added = {name: table for tables in snippets(ROOT / "docs" / "tutorial.md") for name, table in tables.items()}
    assert not plita.load(plita.starter("panel") | added).warnings


def test_the_model_built_by_hand_loads_with_its_additions():
    text = "".join(text for _, text in FENCED.findall((ROOT / "docs" / "models.md").read_text("utf-8")))
    assert not plita.load(tomllib.loads(text)).warnings


def test_the_reference_is_current_and_every_key_has_a_meaning():
    written = runpy.run_path(str(ROOT / "docs" / "keys.py"))["page"]()
    assert written == (ROOT / "docs" / "keys.md").read_text("utf-8"), "run python docs/keys.py"
    assert "| `c1` | kN/m³ | 0 |" in written
