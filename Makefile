PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(wildcard engine/reknit/_kernel/*.py engine/reknit/_kernel/*.pxd)

.PHONY: install demo test lint clean

install: .venv/compiled

demo: install
	$(BIN)/reknit demo

test: lint
	$(BIN)/pytest -q -n 2

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf .venv build dist engine/*.egg-info engine/reknit/_kernel/*.so

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/compiled

# Python prefers a binary to the source beside it, so an edit to the kernel has to be compiled.
.venv/compiled: setup.py $(KERNEL) | .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@
