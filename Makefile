PYTHON ?= python3
BIN := .venv/bin
JS := tests/js
# Files run in the order of their names, since those with the fewest tests are the slowest and must not come last.
PYTEST := pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder
CHECKED_JS := $(filter-out $(addprefix %/,$(shell cat $(JS)/unchecked.txt)),$(wildcard ifcs/browser/*.js ifcs/browser/*/*.js $(JS)/*.js))

.PHONY: run test test-lowest test-js lint

run: .venv/installed
	$(BIN)/ifcs explore $(ARGS)

test: .venv/installed-for-tests
	$(BIN)/python -m $(PYTEST) $(ARGS)

# The oldest version of each package that pyproject.toml allows, under the Python tests.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) tests/support/lowest.py > .venv-lowest/requirements.txt
	.venv-lowest/bin/python -m pip install --quiet -r .venv-lowest/requirements.txt
	.venv-lowest/bin/python -m pip install --quiet --no-deps --editable .
	NUMBA_CACHE_DIR=$(CURDIR)/.venv-lowest/cache .venv-lowest/bin/python -m $(PYTEST) --ignore tests/browser $(ARGS)

lint: .venv/installed-for-tests $(JS)/node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	cd $(JS) && npx --no biome check --error-on-warnings $(addprefix ../../,$(CHECKED_JS))
	cd $(JS) && npx --no tsc

test-js:
	node --test $(JS)/*.test.js

$(JS)/node_modules/installed: $(JS)/package-lock.json
	cd $(JS) && npm ci --silent
	touch $@

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "IFCS Explorer needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-for-tests: .venv/installed tests/requirements.txt
	$(BIN)/python -m pip install --quiet -r tests/requirements.txt
	touch $@
