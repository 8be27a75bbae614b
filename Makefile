PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
# The tests start many processes, and each would parse every module again without saved bytecode.
PYTEST = PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -q -n 2 --dist worksteal
SOURCES := $(sort $(shell find src/schedproof fast reference oracles -name '*.py'))
# The editable install links each file, so the stamp's name changes with the list of files.
INSTALLED := .venv/installed-$(firstword $(shell echo $(SOURCES) | cksum))

.PHONY: demo test test-all test-lowest lint format install bench bench-shops docs prove mutate clean

demo: install
	$(BIN)/schedproof solve examples/gearbox.csv

test: install
	$(PYTEST) -m 'not slow'

test-all: test
	$(PYTEST) -m slow

# All the tests again, with every dependency at the lowest version that pyproject.toml allows.
test-lowest: BIN := $(LOWEST)/bin
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^cluster/s/.*"\([a-z0-9-]*\)[][a-z]*>=\([0-9.]*\)".*/\1==\2/p' \
		pyproject.toml > $(LOWEST)/floors.txt
	$(BIN)/python -m pip install -q -c $(LOWEST)/floors.txt '.[test]'
	$(PYTEST)

lint: install
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy --strict
	$(BIN)/python -c "from importlinter.cli import lint_imports_command as run; run()"

format: install
	$(BIN)/python -m ruff format -q .
	$(BIN)/python -m ruff check -q --fix .

bench: install
	$(BIN)/python benchmarks/run.py --out build/benchmarks.md

bench-shops: install
	$(BIN)/python benchmarks/run.py --long shops

docs: install
	$(BIN)/python scripts/problems.py
	$(BIN)/python scripts/papers.py
	$(BIN)/python scripts/trusted_code.py
	$(BIN)/python -m schedproof.claims.errata > docs/reference/errata.md
	$(BIN)/schedproof solve examples/gearbox.csv --gantt docs/gearbox.svg > /dev/null

prove: install
	$(BIN)/python proofs_tests/prove_largest.py

mutate: install
	$(BIN)/python -m pip install -q cosmic-ray
	$(BIN)/python proofs_tests/mutation/run.py

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e '.[dev]' --config-settings editable_mode=strict
	rm -f .venv/installed-*
	touch $@

clean:
	rm -rf .venv build dist *.egg-info
