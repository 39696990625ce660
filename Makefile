PYTHON ?= python3
PORT ?= 8000
JOBS ?= 2

# Python reads the checkout's path, which may have an accent, in the locale's encoding.
ifneq ($(shell LC_ALL='$(LC_ALL)' locale charmap 2>/dev/null),UTF-8)
override LC_ALL := C.UTF-8
export LC_ALL
endif

# Many containers set this. Each process would then compile all of Visada again.
unexport PYTHONDONTWRITEBYTECODE

# Tools run as `python -m`: a script's first line cannot hold a path with a space.
VENV := .venv/bin/python
PIP := $(VENV) -m pip install --quiet --disable-pip-version-check
PYTEST := $(VENV) -m pytest --numprocesses $(JOBS) --dist worksteal
PRODUCT := .venv/installed
PACKAGES := .venv/packages-installed
TOOLS := .venv/tools-installed

.PHONY: run test test-faults install lint bench messages requirements

run: $(PRODUCT)
	@exec $(VENV) manage.py serve --demo --port $(PORT)

test: install
	$(PYTEST) -m "not faults" $(ARGS)

test-faults: install
	$(PYTEST) -m faults $(ARGS)

install: $(PRODUCT) $(TOOLS)

lint: install
	$(VENV) -m ruff check
	$(VENV) -m ruff format --check
	$(VENV) -m mypy
	$(VENV) -c "from importlinter.cli import lint_imports_command as lint; lint()"
	$(VENV) manage.py check --fail-level WARNING
	$(VENV) manage.py makemigrations --check --dry-run

bench: install .venv/installed-for-benchmarks
	$(VENV) -m benchmarks $(BENCH)

messages: install
	$(VENV) manage.py makemessages --all --extension html,py,svg,txt --add-location file --no-obsolete --ignore tests

# The lists are complete. Resolving them again would bring in astropy, which itur asks for and
# Visada never uses: it only reads three of itur's data files.
$(PACKAGES): requirements.txt
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Visada needs Python 3.11 or later: make PYTHON=...')"
	$(VENV) -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv
	@echo "Installing Visada in .venv. The first time takes a few minutes."
	$(PIP) --no-deps --requirement requirements.txt
	@touch $@

# Installing the checkout also compiles its translations: see hatch_build.py.
$(PRODUCT): $(PACKAGES) pyproject.toml $(wildcard locale/*/LC_MESSAGES/*.po)
	$(PIP) --no-deps --editable .
	$(VENV) -c "from radio.paths import warm_up; warm_up()"
	@touch $@

$(TOOLS): requirements-dev.txt | $(PACKAGES)
	$(PIP) --no-deps --requirement requirements-dev.txt
	@touch $@

.venv/installed-for-benchmarks: | $(TOOLS)
	$(PIP) --constraint requirements.txt pycraf
	@touch $@

# Needs uv. Versions that are already pinned stay as they are.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-annotate pyproject.toml \
	--custom-compile-command "make requirements" \
	$(addprefix --no-emit-package ,astropy astropy-iers-data pyerfa)

requirements:
	$(COMPILE) --no-emit-package pyyaml --output-file requirements.txt
	$(COMPILE) --extra dev --constraint requirements.txt --output-file requirements-dev.txt
