# `make` builds the edition into output/, and `make test` runs the tests. Both install what they need.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: edition command test test-edition lint benchmarks constraints clean

edition: command
	$(BIN)/toothtables build --out output $(ARGS)

# Only installs .venv/bin/toothtables, ready to answer.
command: .venv/.compiled
	@sh scripts/system-packages.sh pango $(BIN)/python

test: .venv/.installed-dev .venv/.compiled
	@sh scripts/system-packages.sh pango $(BIN)/python
	@sh scripts/system-packages.sh chromium
	@sh scripts/system-packages.sh firefox
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

# After `make`: checks the whole edition in output/.
test-edition: .venv/.installed-dev
	$(BIN)/toothtables verify output
	$(BIN)/pytest -m edition

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

benchmarks: .venv/.installed-dev
	$(BIN)/python benchmarks/run.py $(ARGS)

# Pins the versions that are installed now.
constraints: .venv/.installed-dev
	$(BIN)/python -m pip list --format freeze --exclude toothtables --exclude pip --exclude setuptools > constraints.txt

# Leaves output/ alone: it may hold your own files.
clean:
	rm -rf .venv .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	@sh scripts/system-packages.sh venv $(PYTHON)
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	sh scripts/install.sh $(BIN)/python constraints.txt --editable .
	@touch $@

# Where Python may not write its cache, every command would compile the source without the first line.
.venv/.compiled: .venv/.installed $(shell find generator -name '*.py')
	@$(BIN)/python -m compileall -q generator
	@$(BIN)/python -m toothtables.cli.compiling
	@touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	sh scripts/install.sh $(BIN)/python constraints.txt --editable '.[dev]'
	@touch $@ .venv/.installed
