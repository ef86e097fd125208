PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --no-deps
CORE := .venv/.core
INSTALLED := .venv/.installed
DOCS := .venv/.docs
# A first run has no use for these, which would double the time of its install.
LATER := fermipy|gammapy|healpy|astropy-healpix|iminuit|regions|uv|ruff|mypy.*|librt|ast-serialize
LATER := $(LATER)|types-.*|black|snakefmt|shfmt-py|pytest|hypothesis|selenium|trio.*
# Bytecode spares every job seconds of start-up. A first run writes that of the modules it uses.
unexport PYTHONDONTWRITEBYTECODE
# Further Snakemake options, as in: make lightcurves OPTIONS="--cores 4"
OPTIONS ?=

.PHONY: example reproduce lightcurves paper four_beam photons catalogue install test test-data test-library \
	test-workflow test-deployment test-envs test-installed test-paper test-slow lint format schema lock \
	docs tutorial

example reproduce four_beam catalogue: $(CORE)
lightcurves paper photons install: $(INSTALLED)

example lightcurves paper four_beam photons catalogue:
	@$(BIN)/twinbeam run $@ $(OPTIONS)

reproduce:
	@$(BIN)/twinbeam run lightcurves published $(OPTIONS)
	@$(BIN)/twinbeam run four_beam published $(OPTIONS)

# pip works on one core, so each of two takes every other package.
$(CORE): requirements.lock pyproject.toml
	@$(PYTHON) envs/check_machine.py
	@echo 'Installing twinbeam into .venv'
	@$(PYTHON) -m venv .venv
	@grep -Ev '^($(LATER))==' requirements.lock | awk '{ print > (".venv/core" NR % 2 ".lock") }'
	@ls .venv/core[01].lock | xargs -n 1 -P 2 $(PIP) --no-compile --requirement
	@$(PIP) --no-build-isolation --editable .
	@touch $@

$(INSTALLED): $(CORE)
	@$(BIN)/python envs/check_machine.py all
	@echo 'Installing fermipy and the test tools'
	@$(PIP) --no-compile --requirement requirements.lock
	-@$(BIN)/python -m compileall -qq -j 0 -x '/(tests|mypyc?)/' .venv/lib
	@touch $@

# These would take `make test` past ten minutes, and run with the deployment tests.
PAPER_TEST := tests/workflow/test_paper.py
SLOW_TESTS := tests/fit/test_extended_fits.py tests/workflow/test_nothing_lost.py \
	tests/config/test_pulsars.py tests/api/test_own_models_page.py tests/inference/test_reference.py \
	tests/api/test_physical.py tests/inference/test_posterior.py tests/inference/test_reproduce.py \
	tests/workflow/test_catalogue.py tests/workflow/test_stale.py tests/fit/test_starts.py \
	tests/api/test_readme.py
# The tests that run the workflow or the manual take as long as the rest, so each half gets a core.
WORKFLOW_TESTS := $(filter-out $(PAPER_TEST) $(SLOW_TESTS),$(sort $(wildcard tests/workflow/test_*.py))) \
	tests/api/test_api.py tests/report/test_pages.py \
	tests/inference/test_selfcheck.py tests/inference/test_four_beam.py
REPORTS := build/test-reports
PYTEST = $(BIN)/pytest --junitxml=$(REPORTS)/$@.xml

# Runs the targets $(1) two at a time, and ends with what they skipped, even after a failure.
side_by_side = rm -rf $(REPORTS); $(MAKE) --jobs=2 --keep-going --no-print-directory $(1); \
	status=$$?; $(BIN)/python tests/skipped.py $(REPORTS) $(2); exit $$status

test: lint
	@$(call side_by_side,test-library test-workflow,'The slow tests were left out: make test-deployment runs them.')

test-data: $(CORE)
	$(BIN)/python tests/public_files.py

test-library: $(INSTALLED)
	$(PYTEST) $(addprefix --ignore=,$(WORKFLOW_TESTS) $(PAPER_TEST) $(SLOW_TESTS))

test-workflow: $(INSTALLED)
	$(PYTEST) $(WORKFLOW_TESTS)

# Conda, Slurm, Tempo2 and an installed wheel. They need a network.
test-deployment: $(INSTALLED)
	@$(call side_by_side,test-installed test-slow test-envs test-paper)

test-envs: $(INSTALLED)
	$(PYTEST) tests/deployment/test_envs.py

test-installed: $(INSTALLED)
	$(PYTEST) tests/deployment --ignore=tests/deployment/test_envs.py

test-paper: $(INSTALLED)
	$(PYTEST) $(PAPER_TEST)

test-slow: $(INSTALLED)
	$(PYTEST) $(SLOW_TESTS)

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
	$(BIN)/python -c 'import json, twinbeam.config.analysis as c; print(json.dumps(c.json_schema(), indent=1))' > workflow/schemas/config.schema.json

$(DOCS): $(CORE) docs/requirements.lock
	$(PIP) --no-compile --requirement docs/requirements.lock
	@touch $@

# An incremental build would not repeat the warnings of unchanged pages.
docs: $(DOCS)
	rm -rf build/docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs . build/docs/
	@echo 'Open build/docs/index.html'

tutorial: $(DOCS)
	$(BIN)/python docs/run_tutorial.py

# The pins in envs/ must follow, which a test checks.
COMPILE := $(BIN)/uv pip compile --universal --python-version 3.11 --no-header --no-annotate
lock: $(INSTALLED)
	$(COMPILE) pyproject.toml --all-extras --output-file requirements.lock
	$(COMPILE) --group docs --constraint requirements.lock --output-file docs/requirements.lock
