PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo quick test lint installs clean

# Python prefers a binary to the source beside it, so whatever was edited is compiled before anything runs.
# The tests start hundreds of processes, which would each translate every source if bytecode is not being written.
install: .venv/installed
	@$(BIN)/python setup.py --quiet build_ext --inplace
	@$(BIN)/python -m compileall -q engine worker

demo: install
	$(BIN)/reknit demo

quick: install
	$(BIN)/pytest -q -n 2 -m 'not thorough' tests/unit

test: lint
	$(BIN)/pytest -q -n 4 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

installs: install
	tests/installs.sh

clean:
	rm -rf .venv build dist *.egg-info engine/*.egg-info
	find engine -name '*.so' -delete

# Cython comes first: were its headers newer than the generated C, part of the kernel would be compiled twice.
.venv/installed: pyproject.toml
	@echo "Installing into .venv and compiling the kernel; this takes a few minutes."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check Cython
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
