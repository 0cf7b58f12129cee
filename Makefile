PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint validation benchmarks

demo: $(VENV)/.product
	$(BIN)/femsec optimize example:laminated-beam --out build/demo --report build/demo/report.html

test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

validation: $(VENV)/.validation
	$(BIN)/python -m validation.accuracy --write

benchmarks: $(VENV)/.validation
	$(BIN)/python -m validation.speed --write

$(BIN)/python:
	sh .ci/system-packages
	$(PYTHON) -m venv $(VENV_OPTIONS) $(VENV)

# Gmsh has no wheel for Linux on ARM: there the environment sees the system's.
ifeq ($(shell uname -sm),Linux aarch64)
VENV_OPTIONS := --system-site-packages
PYTHON := /usr/bin/python3
endif

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e .
	touch $@

$(VENV)/.dev $(VENV)/.validation: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet -e '.[$*]'
	touch $@
