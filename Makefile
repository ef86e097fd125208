PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
# Further Snakemake options, as in: make lightcurves OPTIONS="--cores 4"
OPTIONS ?=

.PHONY: example lightcurves paper photons catalogue install test test-library test-workflow lint format schema lock

example lightcurves paper photons catalogue: $(INSTALLED)
	$(BIN)/twinbeam run $@ $(OPTIONS)

install: $(INSTALLED)

# Bytecode spares every job seconds of start-up. pip would compile it on one core, and for the
# packages' own tests too.
$(INSTALLED): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "twinbeam needs Python 3.11 or later: run make PYTHON=/path/to/it")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	-$(BIN)/python -m compileall -qq -j 0 -x '/(tests|mypyc?)/' .venv/lib
	touch $@

# The tests that run the workflow take about as long as all the others, so each half gets a core.
WORKFLOW_TESTS := tests/test_pages.py tests/test_paper.py tests/test_workflow.py

test: lint
	$(MAKE) --jobs=2 --keep-going --no-print-directory test-library test-workflow

test-library: $(INSTALLED)
	$(BIN)/pytest $(addprefix --ignore=,$(WORKFLOW_TESTS))

test-workflow: $(INSTALLED)
	$(BIN)/pytest $(WORKFLOW_TESTS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

format: $(INSTALLED)
	$(BIN)/ruff format .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt Snakefile workflow

schema: $(INSTALLED)
	$(BIN)/python -c 'import json, twinbeam.config as c; print(json.dumps(c.json_schema(), indent=1))' > workflow/schemas/config.schema.json

# Needs uv. The pins in envs/ must follow, which a test checks.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-header --no-annotate --output-file requirements.lock
