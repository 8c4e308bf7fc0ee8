PYTHON ?= python3
TEXT ?= Hello. This voice is small and fast, and you can steer it.
VOICE ?= $(or $(VOICEZOO_VOICE),lark)
BIN := .venv/bin
# Passed through the environment, unexpanded, so that quotes and dollars in it stay text.
override TEXT := $(value TEXT)
export TEXT VOICE

.PHONY: say test lint bench

say: .venv/installed
	$(BIN)/voicezoo say -v "$$VOICE" -o speech.wav -- "$$TEXT"
	@echo "Wrote speech.wav. The command is $(BIN)/voicezoo."

test: .venv/developing
	$(BIN)/pytest -q -n auto --dist loadfile

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/developing
	$(BIN)/python tests/benchmarks/run.py

# Debian's Python cannot make an environment with pip in it, but its pip can fill one.
$(BIN)/python:
	$(PYTHON) -m venv .venv || $(PYTHON) -m venv --clear --without-pip .venv
	test -e $(BIN)/pip || $(PYTHON) -m pip --python $(BIN)/python install -q pip

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/developing: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	touch $@ .venv/installed
