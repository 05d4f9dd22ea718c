PYTHON ?= python3
INSTANCE ?= mf01
SELECTOR ?= ibea
PARAMS ?= configs/paper_param.txt
EXCHANGE ?= runs/exchange
BIN := .venv/bin
PACKAGES := fjsp mohea mohea_system pisa_protocol selectors variator

# Recipes read these from the environment, so that a path may hold any character.
export INSTANCE SELECTOR PARAMS EXCHANGE CASES

.PHONY: help run serve variator selector test test-windows lint lint-python lint-js bench soak paper clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-12s %s\n", $$1, $$2}' Makefile

run: .venv/base ## solve INSTANCE (mf01) with SELECTOR (ibea); more options go in ARGS
	@$(BIN)/mohea solve "$$INSTANCE" --selector "$$SELECTOR" $(ARGS)

serve: .venv/base ## open the planner's page in a browser; options go in ARGS
	@$(BIN)/mohea serve $(ARGS)

variator: .venv/base exchange ## start pisa-fjsp by hand, with PARAMS and INSTANCE
	@{ grep -v -e '^outputfile ' $(if $(filter file,$(origin INSTANCE)),,-e '^instance ') "$$PARAMS"; \
	  $(if $(filter file,$(origin INSTANCE)),,printf 'instance %s\n' "$$INSTANCE";) \
	  printf 'outputfile %s\n' "$$EXCHANGE/result.json"; } > "$$EXCHANGE/fjsp_param.txt"
	$(BIN)/pisa-fjsp "$$EXCHANGE/fjsp_param.txt" "$$EXCHANGE/PISA_" 0.01

selector: .venv/base exchange ## start SELECTOR (ibea, nsga2 or spea2) by hand, in a second terminal
	$(BIN)/pisa-$(SELECTOR) configs/$(SELECTOR)_param.txt "$$EXCHANGE/PISA_" 0.01

test: .venv/dev ## run the tests; PISA_BIN=folder adds those with ETH's programs
	$(BIN)/python -m pytest -q -n 2 --dist worksteal $(ARGS)

test-windows: .venv/dev ## run the tests of processes, files and the server on Windows' Python, under Wine
	PATH="$$PWD/$(BIN):$$PATH" tests/windows.sh -n 2 $(ARGS)

lint: lint-python lint-js ## run ruff and mypy, and Biome on the JavaScript, which needs npm

lint-python: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 mohea_system

lint-js: node_modules/.package-lock.json
	npm run --silent lint

bench: .venv/bench ## compare with CP-SAT, PyJobShop and pymoo; on your own shops with CASES=folder
	$(BIN)/python -m benchmarks $(if $(CASES),--cases "$$CASES") $(ARGS)

soak: .venv/dev ## kill and resume 200 times, then run 20,000 generations
	$(BIN)/python -m benchmarks.soak $(ARGS)

paper: .venv/study ## rerun the paper's whole experiment into runs/paper
	$(BIN)/mohea study configs/study-paper.toml --out runs/paper $(ARGS)

clean: ## remove the environment and caches, but not runs/
	rm -rf .venv node_modules .mypy_cache .pytest_cache .ruff_cache

.PHONY: exchange
exchange:
	@mkdir -p "$$EXCHANGE"
	@cmp -s configs/PISA_cfg "$$EXCHANGE/PISA_cfg" || cp configs/PISA_cfg "$$EXCHANGE/PISA_cfg"

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "mohea needs Python 3.11 or later; set PYTHON")'
	$(PYTHON) -m venv .venv

# npm writes this file once it has installed what the lock file pins.
node_modules/.package-lock.json: package.json package-lock.json
	@command -v npm >/dev/null || { echo "make lint needs Node.js and npm; make lint-python does not" >&2; exit 1; }
	npm ci --silent

# Each of these files marks a set of dependencies as installed.
.venv/base .venv/study .venv/dev .venv/bench: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".$(if $(filter base,$(@F)),,[$(@F)])"
	@$(BIN)/python -m compileall -q $(PACKAGES)
	@touch $@ .venv/base
