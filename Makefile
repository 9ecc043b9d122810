# make run [DATASET=nefsc] [MIRROR=folder] [CORES=2] [ARGS='further Snakemake arguments']
# make run ARGS=--snakemake-output
# make test

PYTHON ?= python3
CORES ?= all
LOCK := envs/requirements.lock
VENV_PYTHON := .venv/bin/python
UV := $(VENV_PYTHON) -m uv

# The values go through the environment, so that the shell never reads a name as a command.
export PREYSTOCK_DATASET := $(value DATASET)
export PREYSTOCK_MIRROR := $(value MIRROR)
unexport DATASET MIRROR
DATASET_KEY = $(if $(value DATASET),"dataset=$$PREYSTOCK_DATASET")
MIRROR_KEY = $(if $(value MIRROR),"mirror=$$PREYSTOCK_MIRROR")
OVERRIDES = $(if $(DATASET_KEY)$(MIRROR_KEY),--config $(DATASET_KEY) $(MIRROR_KEY))

.PHONY: run test install lock

run: install
	@$(VENV_PYTHON) -m preystock run $(ARGS) --cores $(CORES) $(OVERRIDES)

test: install
	$(VENV_PYTHON) -m ruff check .
	$(VENV_PYTHON) -m ruff format --check .
	$(VENV_PYTHON) -m mypy
	$(VENV_PYTHON) -m pytest -n auto --maxprocesses 4 --dist loadfile

install: .venv/installed

# uv is much faster than pip, but does not read pip's settings; pip is for sites that need them.
.venv/installed: $(LOCK) pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("preystock needs Python 3.11 or later; set PYTHON=" \
		if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(VENV_PYTHON) -m pip install --quiet --constraint $(LOCK) uv
	$(UV) pip install --quiet --python $(VENV_PYTHON) --compile-bytecode --requirement $(LOCK) \
		|| $(VENV_PYTHON) -m pip install --quiet --requirement $(LOCK)
	$(VENV_PYTHON) -m pip install --quiet --no-deps --no-build-isolation --editable .
	$(VENV_PYTHON) -m compileall -q src
	touch $@

lock:
	$(UV) pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file $(LOCK)
