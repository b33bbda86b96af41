PYTHON ?= python3
BIN = .venv/bin
LOWEST ?= .venv/lowest
TESTS ?= -n auto

.PHONY: demo test test-lowest lint messages

demo: .venv/installed
	$(BIN)/plita new tank > .venv/demo.toml
	$(BIN)/plita run .venv/demo.toml -o out/demo

test: .venv/installed-for-tests
	$(BIN)/python -m pytest -n auto

# The tests on the lowest version of each library that pyproject.toml allows.
test-lowest: | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/python -m uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/python -m uv pip install --quiet --python $(LOWEST) --resolution lowest-direct -e ".[test]"
	$(LOWEST)/bin/python -m pytest $(TESTS)

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	PYTHONPATH=links $(BIN)/lint-imports

# Brings views/languages/*.po up to date with the messages in the source.
messages: .venv/installed
	$(BIN)/python tests/views/catalogues.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/installed-for-tests: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[test,lint]"
	touch $@ .venv/installed
