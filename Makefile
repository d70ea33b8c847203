PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test outside lint docs bench accuracy extremes load mutants
.PRECIOUS: $(VENV)/has-%

demo: $(VENV)/installed
	@$(BIN)/python examples/stdio_client.py

# Many tests start a process. Where Python may not write bytecode, each would compile the package.
test: $(VENV)/has-test
	@$(BIN)/python -m compileall -q sun_mcp
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4

# Installs the other clients and checkers that tests/outside skips without. Needs npm.
# No package's install script is run, so package.json names Node's build for each platform.
outside:
	cd tests/outside && npm install --ignore-scripts --no-audit --no-fund --no-package-lock
	$(PYTHON) -m venv tests/outside/.venv
	tests/outside/.venv/bin/pip install --quiet --requirement tests/outside/requirements.txt

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict sun_mcp
	$(BIN)/lint-imports

# Rewrites what is generated: the tool reference, the schema snapshots, the API's types and charts.
docs: $(VENV)/installed
	$(BIN)/python -m scripts.tool_reference
	$(BIN)/python -m scripts.schema_snapshots
	$(BIN)/python -m scripts.python_stub
	$(BIN)/python -m scripts.readme_chart

bench: $(VENV)/has-test $(VENV)/has-bench
	@OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.speed

accuracy extremes load: $(VENV)/has-test $(VENV)/has-bench
	@$(BIN)/python -m benchmarks.$@

mutants: $(VENV)/has-test $(VENV)/has-mutants
	@$(BIN)/python -m scripts.mutants

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@ $(VENV)/installed
