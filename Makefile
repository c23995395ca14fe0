# `make demo` and `make test` each set up .venv first. PYTHON picks the interpreter (3.11 or later).
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint benchmarks libraries

demo: .venv/installed libraries
	$(BIN)/ongrade run cases/warehouse-bay.toml --out out/warehouse-bay

test: .venv/installed-dev libraries
	$(BIN)/python -c "import ongrade; ongrade.analyse(ongrade.load('cases/warehouse-bay.toml'))"
	$(BIN)/pytest -q -n 2 --dist worksteal

# mypy cannot follow an editable install of this layout, so it reads a staged copy.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed build/lib
	$(BIN)/pip install -q --no-deps --target build/typed .
	cd build/typed && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p ongrade

benchmarks: .venv/installed-peers libraries
	$(BIN)/python benchmarks/peers.py

# Names the system packages to install where gmsh cannot load.
libraries: .venv/installed
	@$(BIN)/python -c "from ongrade.mesh.session import require_gmsh; require_gmsh()" 2>.venv/libraries.log \
		|| { tail -n 1 .venv/libraries.log >&2; exit 1; }

.venv/installed: pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(0 if sys.version_info >= (3, 11) else 'ongrade needs Python 3.11 or later: make PYTHON=python3.11')"
	@$(PYTHON) -m venv .venv || { echo "Python's venv module is missing. On Debian or Ubuntu: apt install python3-venv" >&2; exit 1; }
	$(BIN)/pip install -q -e .
	@touch $@

.venv/installed-%: .venv/installed
	$(BIN)/pip install -q -e ".[$*]"
	@touch $@
