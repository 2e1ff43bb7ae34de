PYTHON ?= python3
BIN := .venv/bin
KERNEL := $(shell find engine -name '*.py' -o -name '*.pxd')

.PHONY: install demo test lint clean

# A second make, so that it sees the stamp that a fresh install has just left.
install: .venv/installed
	@$(MAKE) --silent .venv/compiled

demo: install
	$(BIN)/reknit demo

test: lint
	$(BIN)/pytest -q -n 3

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf .venv build dist engine/*.egg-info
	find engine -name '*.so' -delete

.venv/installed: pyproject.toml
	@echo "Installing into .venv and compiling the kernel; this takes a minute or two."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/compiled

# Python prefers a binary to the source beside it, so an edit to the kernel has to be compiled.
.venv/compiled: setup.py $(KERNEL)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@
