PYTHON ?= python3
PORT ?= 8000
RUN := .venv/bin/python
# One thread each, since the tests already run side by side.
PYTEST := OMP_NUM_THREADS=1 $(RUN) -m pytest -n auto --maxprocesses 4 --dist worksteal

.PHONY: serve book test test-slow lint pdf exam homework bench

serve: book
	$(RUN) -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

book: .venv/book-installed
	$(RUN) -m booktools.build

test: .venv/dev-installed
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: .venv/dev-installed
	$(PYTEST) -m slow $(ARGS)

lint: .venv/dev-installed
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m scripts.lint_chapters
	$(RUN) -m scripts.lint_javascript
	$(RUN) -m mypy

pdf: .venv/dev-installed
	$(RUN) -m booktools.pdf

exam: .venv/book-installed
	$(RUN) -m booktools.course.exam --seed "$(SEED)" $(if $(MINUTES),--minutes "$(MINUTES)")

homework: .venv/book-installed
	$(RUN) -m booktools.course.homework --chapters "$(CHAPTERS)" --roster "$(ROSTER)" --seed "$(SEED)"

bench: .venv/dev-installed
	$(RUN) -m benchmarks $(ARGS)

.venv/book-installed: requirements.txt pyproject.toml
	@test -x $(RUN) || { $(PYTHON) scripts/check_python.py && $(PYTHON) -m venv .venv; }
	@$(RUN) scripts/check_python.py
	$(RUN) -m pip install --quiet -r requirements.txt
	$(RUN) -m pip install --quiet --no-deps -e .
	touch $@

.venv/dev-installed: .venv/book-installed requirements-dev.txt
	$(RUN) -m pip install --quiet -r requirements-dev.txt
	touch $@
