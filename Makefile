# Each target does the set-up that it needs.
#   FORTRAN=enabled   fail where the Fortran cannot be built, and skip no test (CI)
#   FORTRAN=disabled  leave it out
PYTHON ?= python3
FORTRAN ?= auto
VENV := .venv
export PATH := $(CURDIR)/$(VENV)/bin:$(PATH)

.PHONY: verify audit book bench test lint setup compiler browser digests clean

verify audit bench: setup
	@$(VENV)/bin/baker1967 $@

book: setup
	@$(VENV)/bin/baker1967 book site

test: setup browser $(VENV)/dev-tools
	BAKER1967_SKIP_NOTHING=$(filter enabled,$(FORTRAN)) $(VENV)/bin/pytest -q -n auto --dist loadfile

lint: setup $(VENV)/dev-tools
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

# The stamp names the compiler, so one that is installed later brings a rebuild.
setup: compiler
	@$(MAKE) --no-print-directory -s \
	  $(VENV)/built-$(FORTRAN)-$$(gfortran -dumpfullversion 2>/dev/null || echo none)

compiler:
	@[ $(FORTRAN) = disabled ] || sh .ci/need gfortran || [ $(FORTRAN) = auto ]

browser:
	@sh .ci/need chromium chromium-browser google-chrome || [ $(FORTRAN) != enabled ]

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	@$(PYTHON) -m venv $(VENV) 2>/dev/null || { \
	  rm -rf $(VENV); sh .ci/need python3-venv && $(PYTHON) -m venv $(VENV); }

# An editable install rebuilds on import, so its build tools must outlast the install.
$(VENV)/built-%: pyproject.toml meson.options | $(VENV)/bin/pip
	@echo "Setting up $(VENV): about a minute, the first time." >&2
	@[ $(FORTRAN) = disabled ] || $(PYTHON) -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))' \
	  || sh .ci/need python3-dev || [ $(FORTRAN) = auto ]
	rm -rf build $(VENV)/built-*
	$(VENV)/bin/pip install -q 'meson-python>=0.18' ninja 'numpy>=2.0' 'f90wrap>=0.3,<0.4'
	$(VENV)/bin/pip install -q --no-build-isolation -e . -Csetup-args=-Dfortran=$(FORTRAN)
	touch $@

$(VENV)/dev-tools: pyproject.toml | setup
	@$(VENV)/bin/pip install -q $$($(VENV)/bin/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]["dev"])')
	@touch $@

digests: setup
	$(VENV)/bin/python -m harness.verification.digests

clean:
	rm -rf $(VENV) build
