PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: example test lint reference

example: $(VENV)/installed
	$(VENV)/bin/snakemake --cores 8
	@echo "Open results/report.html"

test: $(VENV)/installed
	$(VENV)/bin/pytest --numprocesses auto --dist loadfile

lint: $(VENV)/installed
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	$(VENV)/bin/snakefmt --check Snakefile workflow
	$(VENV)/bin/snakemake --lint

reference: $(VENV)/installed
	$(VENV)/bin/python -m genarch.workflow.reference >docs/config.md
	$(VENV)/bin/python -m genarch.workflow.reference config >workflow/schemas/config.schema.yaml
	$(VENV)/bin/python -m genarch.workflow.reference samples >workflow/schemas/samples.schema.yaml

$(VENV)/installed: pyproject.toml
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --prefer-binary --editable '.[test,lint]'
	$(VENV)/bin/pip install --quiet --editable '.[minimap2]' >$(VENV)/minimap2.log 2>&1 \
		|| echo "mappy didn't build ($(VENV)/minimap2.log), so the built-in locator stands in."
	touch $@
