PYTHON ?= python3
PORT ?= 8000
JOBS ?= 2

# Tools run as `python -m`: a script's first line cannot hold a path with a space.
VENV := .venv/bin/python
INSTALLED := .venv/installed
CATALOGUES := $(patsubst %.po,%.mo,$(wildcard locale/*/LC_MESSAGES/*.po))

.PHONY: run test install lint bench messages

run: install
	@exec $(VENV) manage.py serve --demo --port $(PORT)

test: install
	$(VENV) -m pytest --numprocesses $(JOBS) --dist worksteal $(ARGS)

install: $(INSTALLED) $(CATALOGUES)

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

$(INSTALLED): pyproject.toml requirements.txt
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Visada needs Python 3.11 or later: make PYTHON=...')"
	$(VENV) -m pip --version >/dev/null 2>&1 || $(PYTHON) -m venv .venv
	@echo "Installing Visada in .venv. The first time takes a few minutes."
	$(VENV) -m pip install --quiet --disable-pip-version-check --requirement requirements.txt
	$(VENV) -m pip install --quiet --disable-pip-version-check --no-deps --editable .
	$(VENV) -c "from radio.paths import warm_up; warm_up()"
	@touch $@

.venv/installed-for-benchmarks: $(INSTALLED)
	$(VENV) -m pip install --quiet --disable-pip-version-check --editable ".[bench]"
	@touch $@

%.mo: %.po | $(INSTALLED)
	$(VENV) -c "import polib; polib.pofile('$<').save_as_mofile('$@')"
