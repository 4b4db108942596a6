# Each target does the set-up that it needs. docs/install.md has the details of these settings:
#   PYTHON=python3.12  the Python to use
#   APT=no             install no package of the system; APT=yes: install without asking
#   SKIP_NOTHING=yes   fail where the compiler, the browser or npm is missing (CI)
#   FORTRAN=enabled    fail where the Fortran cannot be built; it also implies SKIP_NOTHING=yes
#   FORTRAN=disabled   leave the Fortran out
#   VERSIONS=lowest    install the lowest versions that pyproject.toml allows
#   DIST=folder        where `make wheel` puts the wheel
#   IBSYS=PATH         the system tapes that `make recordings` needs; see golden/README.md
BIN := .venv/bin
PYTHON ?= $(shell $(BIN)/python -ISc 'import tomllib' 2>/dev/null && echo $(BIN)/python || echo python3)
SKIP_NOTHING ?= $(if $(filter enabled,$(FORTRAN)),yes,no)
DIST := dist
# -ES: the set-up needs only the standard library, and must not depend on what it installs.
SET_UP = APT=$(APT) FORTRAN=$(FORTRAN) SKIP_NOTHING=$(SKIP_NOTHING) VERSIONS=$(VERSIONS) \
  $(PYTHON) -BES -m tools.set_up

.PHONY: verify audit book bench test lint wheel recordings digests setup dev-tools browser npm clean
.NOTPARALLEL:

verify audit bench: setup
	@$(BIN)/baker1967 $@

book: setup npm
	@$(BIN)/baker1967 book site --live

test: dev-tools browser npm
	BAKER1967_SKIP_NOTHING=$(filter yes,$(SKIP_NOTHING)) $(BIN)/pytest -q -n auto --dist loadfile

lint: dev-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# auditwheel copies libgfortran into the wheel, so that its user needs no compiler.
wheel: setup
	@$(SET_UP) wheel
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && \
	$(BIN)/python -m pip wheel -q --no-deps --wheel-dir "$$scratch" \
	  --config-settings=setup-args=-Dfortran=enabled . && \
	PATH="$$PWD/$(BIN):$$PATH" auditwheel repair --wheel-dir "$(DIST)" "$$scratch"/*.whl

# It needs no build, so it works while the Fortran and the port are being corrected.
recordings:
	@$(if $(IBSYS),$(SET_UP) emulator)
	@$(PYTHON) -BES -m tools.recordings

digests: setup
	$(BIN)/python -m harness.renewal

setup:
	@$(SET_UP) product

dev-tools: setup
	@$(SET_UP) dev

browser npm clean:
	@$(SET_UP) $@
