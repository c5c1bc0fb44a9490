PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
READY := .venv/ready
PEERS := .venv/peers
# The book needs READY alone. Another target adds its group of pyproject.toml, as $(HAS)-GROUP.
HAS := .venv/has
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.txt

.PHONY: book serve pdf zip lab corrections test test-code lint preview benchmark benchmark-book benchmark-pages requirements clean

book: $(READY)
	EXAM_SEED=$(SEED) $(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going
	@echo "Le livre est prêt : ouvrez _build/html/index.html, ou lancez « make serve »."

serve: book
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

# With SEED=7, prints only the exam paper drawn from that seed, and its correction.
pdf: book $(HAS)-browser
	$(BIN)/python -m tools.handout $(if $(SEED),--seed $(SEED))
	$(BIN)/python -m tools.archive --links-only

zip: book
	$(BIN)/python -m tools.archive $(if $(SEED),--seed $(SEED))

# carnets/ holds the reader's own work: nothing replaces or cleans it.
lab: $(HAS)-lab
	$(BIN)/survlib cours carnets
	$(BIN)/jupyter lab carnets

corrections: $(READY)
	$(BIN)/python -m tools.corrections

# The tests that do not read the book run while it builds.
test: $(HAS)-test
	$(MAKE) --jobs 2 book test-code
	$(BIN)/pytest -m site --numprocesses 2 --dist worksteal

test-code: lint
	$(BIN)/pytest -m "not site" --numprocesses 2 --dist worksteal
	$(BIN)/pytest --nbval --nbval-current-env exercises/corrections

lint: $(HAS)-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

preview: $(HAS)-browser
	$(BIN)/python -m tools.preview $(PAGE) --views desktop phone dark

# The other libraries live in an environment of their own. See docs/benchmarks.md.
benchmark: $(PEERS)/ready
	$(PEERS)/bin/python -m benchmarks.coverage
	$(PEERS)/bin/python -m benchmarks.estimators
	$(PEERS)/bin/python -m benchmarks.regression
	$(PEERS)/bin/python -m benchmarks.growth

benchmark-book: $(READY)
	$(BIN)/python -m benchmarks.book

benchmark-pages: book $(HAS)-browser
	$(BIN)/python -m benchmarks.pages

# Needs uv. The result holds for every platform, from Python 3.11 on.
requirements:
	uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-annotate \
		--extra notebook --group book --group test \
		--custom-compile-command "make requirements" --output-file requirements.txt
	uv pip compile pyproject.toml benchmarks/requirements.in --quiet --universal \
		--python-version 3.11 --no-annotate \
		--custom-compile-command "make requirements" --output-file benchmarks/requirements.txt

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml package-lock.json requirements-page.txt
	@$(PYTHON) tools/python_version.py
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1"  # the first to know --group
	$(INSTALL) --group book --editable .
	$(BIN)/python -m tools.frontend
	touch $@

$(HAS)-%: $(READY)
	$(INSTALL) --group $*
	touch $@

$(PEERS)/ready: benchmarks/requirements.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/python -m pip install --quiet --requirement $<
	touch $@
