PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check
BUILD_TESTS := tests/integration/test_packaging.py tests/integration/test_rebuild.py

.PHONY: demo install kernel annotate quick test builds lint page docs lowest installs clean

demo: kernel
	$(BIN)/reknit demo

# The tests start hundreds of processes, which would each translate every source if bytecode is not being written.
install: .venv/with-tools kernel
	@$(BIN)/python -m compileall -q engine worker

# A binary hides the sources that it was made from, so whatever was edited is compiled before anything runs.
kernel: .venv/installed
	@$(BIN)/python setup.py --quiet build_ext --inplace

annotate: .venv/installed
	ANNOTATE=1 $(BIN)/python setup.py --quiet build_ext --inplace

quick: install
	$(BIN)/pytest -q -n 2 -m 'not thorough' tests/unit

test: lint docs
	$(BIN)/pytest -q -n 4 --dist worksteal $(addprefix --ignore=,$(BUILD_TESTS))

builds: install
	$(BIN)/pytest -q -n 2 $(BUILD_TESTS)

lint: install page
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The page's formatter, linter, type check and unit tests. Only these need Node.
ifneq ($(CI)$(shell command -v npm),)
page: node_modules/installed
	npm run --silent lint
	npm test --silent
else
page:
	@echo "The page's checks are skipped, since npm is not installed."
endif

docs: install
	$(BIN)/mkdocs build --strict

lowest: install
	tests/lowest.sh $(TESTS)

installs: install
	tests/installs.sh

clean:
	rm -rf .venv node_modules build dist *.egg-info engine/*.egg-info
	find engine -name '*.so' -delete

# With CC=false, pip leaves the compiling to `kernel`, which shows its progress.
.venv/installed: pyproject.toml
	@echo "Installing Reknit's dependencies into .venv."
	@$(PYTHON) -m venv .venv
	@CC=false $(PIP) 'Cython>=3.1,<4' 'setuptools>=77.0.3' --editable .
	@touch $@

node_modules/installed: package-lock.json
	@npm ci --silent --ignore-scripts
	@touch $@

.venv/with-tools: .venv/installed
	@echo "Installing the tools for development."
	@CC=false $(PIP) --editable '.[dev]'
	@touch $@
