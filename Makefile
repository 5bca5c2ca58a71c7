PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
NPM := tests/node/node_modules

.PHONY: handbook quick test lint tables data docs clean

handbook: $(VENV)/.generate
	$(BIN)/toltables handbook --out build/handbook
	@echo "The handbook is in $(CURDIR)/build/handbook; open index.html."

quick: $(VENV)/.dev
	$(BIN)/pytest -n auto -m "not slow"

test: $(VENV)/.dev
	$(BIN)/pytest -n auto

lint: $(VENV)/.dev $(NPM)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM)/.bin/eslint --config tests/node/eslint.config.mjs --max-warnings 0 .
	$(NPM)/.bin/tsc --project tests/node

# Recomputes whatever is missing from tables/ or does not match the catalogue.
tables: $(VENV)/.generate
	$(BIN)/toltables generate --out tables

data: tables
	$(BIN)/python -m toltables_generate.pack

# Measures again, and rewrites docs/accuracy.md and docs/performance.md.
docs: $(VENV)/.dev
	$(BIN)/python -m benchmarks.accuracy
	$(BIN)/python -m benchmarks.performance

clean:
	rm -rf build dist $(VENV)

$(VENV)/.generate: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --upgrade "pip>=23"
	$(BIN)/pip install --quiet --editable ".[generate]"
	touch $@

$(VENV)/.dev: $(VENV)/.generate requirements-dev.txt
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	touch $@

$(NPM)/.installed: tests/node/package.json
	cd tests/node && npm install --no-package-lock --no-audit --no-fund
	touch $@
