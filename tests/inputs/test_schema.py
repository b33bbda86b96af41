"""The JSON Schemas, tried with an independent validator."""

import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

import plita
from plita.schema import model_schema, section_schema
from plita.templates import KINDS

ROOT = Path(__file__).parents[2]
FOLDERS = ("examples", "benchmarks", "tests/files", *(f"tests/cases/{name}" for name in ("panels", "structures")))


def read(path):
    return tomllib.loads(path.read_text("utf-8"))


@pytest.fixture(scope="module")
def validator():
    Draft7Validator.check_schema(schema := model_schema())
    return Draft7Validator(schema)


def test_valid_models_pass(validator):
    files = [path for folder in FOLDERS for path in (ROOT / folder).glob("*.toml") if ".expect" not in path.name]
    models = [model for model in map(read, files) if "forces" not in model] + [plita.starter(kind) for kind in KINDS]
    assert len(models) > 25
    assert [error.message for model in models for error in validator.iter_errors(model)] == []


@pytest.mark.parametrize(
    "slip", [{"titel": ""}, {"mesh": {"theory": "thinn"}}, {"probes": {"a": {"at": [1, 2]}}}, {"panel": {"width": 3}}]
)
def test_slips_do_not_pass(validator, slip):
    assert not validator.is_valid(read(Path(__file__).with_name("every-key.toml")) | slip)


def test_section_files():
    validator = Draft7Validator(section_schema())
    sections = [read(path) for path in (ROOT / "examples" / "sections").glob("*.toml")]
    assert [error.message for section in sections for error in validator.iter_errors(section)] == []
    assert not validator.is_valid(sections[0] | {"thicknes": 0.2})
