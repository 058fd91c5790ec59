ARGS ?= selfdual --size 40

SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)

IS_NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2> /dev/null
PRINT_VERSION := -c 'import sys; print(sys.version)' 2> /dev/null

# A Python that .venv already has is kept, unless it is too old or another is named.
PYTHON ?= $(shell $(BIN)/python $(IS_NEW_ENOUGH) && echo $(BIN)/python || echo python3)

.PHONY: run test lint test-wheel test-oldest bench

run: .venv/has-run
	@$(BIN)/fishcount $(ARGS)

# The tests start hundreds of processes, and without stored bytecode each would compile the package anew.
PYTEST := -m pytest -q -rfEs -n auto --dist worksteal
test test-oldest: export PYTHONDONTWRITEBYTECODE :=

test: .venv/has-test
	$(BIN)/python $(PYTEST)

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32

test-wheel: .venv/has-lint
	bash .ci/wheel $(BIN)/python

# The lower bounds of pyproject.toml, as exact versions.
test-oldest:
	$(PYTHON) -m venv --clear .venv-oldest
	.venv-oldest/$(SCRIPTS)/python -m pip install -q -e '.[test]' \
		$$(grep -E '^(dependencies|plot) =' pyproject.toml | grep -oE '[a-z0-9]+>=[0-9.]+' | sed 's/>=/==/')
	.venv-oldest/$(SCRIPTS)/python $(PYTEST)

bench: .venv/has-run
	-$(BIN)/python -m pip install -q -e '.[bench]'
	$(BIN)/python -m compileall -q fishcount
	$(BIN)/python benchmarks/speed.py

# If the Python behind .venv has been removed, set up again.
ifeq ($(realpath $(BIN)/python $(BIN)/python.exe),)
.PHONY: .venv/has-run
endif

# Set-up talks on standard error, so that `make run` can be piped. Running venv over an old .venv
# would leave the old Python in place, so a .venv of another version is cleared.
.venv/has-run: pyproject.toml
	@$(PYTHON) $(IS_NEW_ENOUGH) || { \
		echo "fishcount needs Python 3.10 or later, but found: $$($(PYTHON) --version 2>&1)"; \
		echo "Name a newer one, as in: make $(or $(MAKECMDGOALS),run) PYTHON=python3.12"; exit 1; } >&2
	@echo "Installing fishcount into .venv" >&2
	@[ "$$($(BIN)/python $(PRINT_VERSION))" = "$$($(PYTHON) $(PRINT_VERSION))" ] || $(PYTHON) -m venv --clear .venv >&2
	@$(BIN)/python -c 'import pip' 2> /dev/null || $(BIN)/python -m ensurepip >&2
	@$(BIN)/python -m pip install -q --disable-pip-version-check -e . >&2
	@$(BIN)/python -m compileall -q fishcount >&2
	@touch $@

.venv/has-%: .venv/has-run
	$(BIN)/python -m pip install -q --disable-pip-version-check -e '.[$*]'
	@touch $@
