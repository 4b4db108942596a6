# Each target does the set-up that it needs.
#   PYTHON=python3.12  the Python to use
#   FORTRAN=enabled    fail where the Fortran cannot be built, and skip no test (CI)
#   FORTRAN=disabled   leave it out
#   VERSIONS=lowest    install the lowest versions that pyproject.toml allows
PYTHON ?= python3
FORTRAN ?= auto
VERSIONS ?= newest
BIN := .venv/bin
SET_UP := FORTRAN=$(FORTRAN) VERSIONS=$(VERSIONS) $(PYTHON) -B tools/set_up.py

.PHONY: verify audit book bench test lint wheel digests setup dev-tools compiler browser npm clean
.NOTPARALLEL:

verify audit bench: setup
	@$(BIN)/baker1967 $@

book: setup npm
	@$(BIN)/baker1967 book site --live

test: dev-tools browser npm
	BAKER1967_SKIP_NOTHING=$(filter enabled,$(FORTRAN)) $(BIN)/pytest -q -n auto --dist loadfile

lint: dev-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# auditwheel copies libgfortran into the wheel, so that its user needs no compiler.
wheel: setup
	@$(SET_UP) wheel
	rm -rf build/wheel
	$(BIN)/python -m pip wheel -q --no-deps --wheel-dir build/wheel \
	  --config-settings=setup-args=-Dfortran=enabled .
	PATH="$$PWD/$(BIN):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl

digests: setup
	$(BIN)/python -m harness.verification.digests

setup: compiler
	@$(SET_UP) product

dev-tools: setup
	@$(SET_UP) dev

compiler:
	@[ $(FORTRAN) = disabled ] || sh tools/need gfortran || [ $(FORTRAN) = auto ]

browser:
	@sh tools/need chromium chromium-browser google-chrome || [ $(FORTRAN) != enabled ]

npm:
	@sh tools/need npm || [ $(FORTRAN) != enabled ]

clean:
	rm -rf .venv build
