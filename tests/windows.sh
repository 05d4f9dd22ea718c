#!/usr/bin/env bash
# Runs the tests that are marked `windows` with Windows' own Python and wheels, under Wine. Arguments go to pytest.
# All that it fetches is kept in the user's cache folder, or in MOHEA_WINE, which can be deleted at any time.
set -euo pipefail
cd "$(dirname "$0")/.."

home=${MOHEA_WINE:-${XDG_CACHE_HOME:-$HOME/.cache}/mohea-wine}
python=$home/venv/Scripts/python.exe
packages=$home/venv/Lib/site-packages

windows_path() { echo "Z:${1//\//\\}"; }

retried() { "$@" || { sleep 5 && "$@"; } || { sleep 20 && "$@"; }; }

# Python under Wine can use only pipes as its standard streams.
under_wine() { timeout 900 wine "$@" </dev/null 2>&1 | cat; }

install_wine() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends wine wine64 >/dev/null
}

# Python 3.12 calls a function that Wine 8 lacks.
fetch_python() {
  rm -rf "$home/python"
  micromamba create --quiet --yes --prefix "$home/python" --platform win-64 \
    --override-channels --channel conda-forge python=3.11
}

# Users have a venv too, and its python.exe only launches the real one.
make_environment() {
  rm -rf "$home/prefix" "$home/venv"
  under_wine winecfg -v win10 >/dev/null &&
    under_wine "$home/python/python.exe" -m venv --without-pip "$(windows_path "$home/venv")"
}

# Unlike pip, uv judges each requirement's markers for the system that it installs for.
fetch_packages() {
  uv pip install --quiet --python-platform windows --python-version 3.11 --only-binary :all: --target "$packages" \
    --requirements pyproject.toml --extra prove --extra study hypothesis pytest pytest-xdist
}

# Windows' clock moves in ticks, and Dask would wait for ever to see Wine's stand still.
make_clock_tick() {
  cat >"$packages/sitecustomize.py" <<'END'
import functools, time
time.time = functools.partial(lambda exact: int(64 * exact()) / 64, time.time)
END
}

# Two processes share this out, and then no test has to wait for it.
compile_kernels() {
  under_wine "$python" -m variator.compiling plain &
  under_wine "$python" -m variator.compiling plain || true # the tests will say what is wrong
  wait
}

run_tests() {
  local files
  mapfile -t files < <(grep -rlE --include 'test_*.py' 'mark\.windows' tests | sort)
  under_wine "$python" -m pytest -q --tb=short \
    -o "cache_dir=$(windows_path "$home/pytest")" -m windows "${files[@]}" "$@"
}

command -v micromamba >/dev/null || { echo "make test-windows needs micromamba, to fetch Windows' Python" >&2; exit 1; }
command -v wine >/dev/null || retried install_wine

mkdir -p "$home"
unset DISPLAY NUMBA_CACHE_DIR PYTHONDONTWRITEBYTECODE PYTHONPATH TMPDIR
WINEPATH=$(windows_path "$home/python/Library/bin")
export WINEPATH WINEPREFIX=$home/prefix WINEDEBUG=-all
# No .NET and no browser; no manager of drives, which slows each look at a file; and Microsoft's own C library.
export WINEDLLOVERRIDES="mscoree=;mshtml=;mountmgr.sys=;ucrtbase=n,b"
trap 'wineserver --kill 2>/dev/null || true' EXIT # which ends only the processes of this prefix

if [ ! -e "$home/ready" ]; then
  retried fetch_python
  retried make_environment
  touch "$home/ready"
fi
retried fetch_packages
make_clock_tick
PYTHONPATH="$(windows_path "$PWD");$(windows_path "$PWD/selectors")"
export PYTHONPATH
compile_kernels

if ! run_tests --cache-clear "$@"; then
  echo "Wine has faults of its own, so what has failed gets one more try."
  run_tests --last-failed "$@"
fi
