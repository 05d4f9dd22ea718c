#!/usr/bin/env bash
# Runs the tests that are marked `windows` with Windows' own Python and wheels, under Wine. Arguments go to pytest.
# It needs wine, micromamba and uv. All that it fetches is kept in the user's cache folder, or in MOHEA_WINE.
set -euo pipefail
cd "$(dirname "$0")/.."

for program in wine micromamba uv; do
  command -v "$program" >/dev/null || { echo "make test-windows needs $program; see CONTRIBUTING.md" >&2; exit 1; }
done

home=${MOHEA_WINE:-${XDG_CACHE_HOME:-$HOME/.cache}/mohea-wine}
mkdir -p "$home"
windows_path() { echo "Z:${1//\//\\}"; }

export WINEPREFIX=$home/prefix WINEDEBUG=-all
# No .NET and no browser; no manager of drives, which slows each look at a file; and Microsoft's own C library.
export WINEDLLOVERRIDES="mscoree=;mshtml=;mountmgr.sys=;ucrtbase=n,b"
WINEPATH=$(windows_path "$home/python/Library/bin")
export WINEPATH
unset DISPLAY NUMBA_CACHE_DIR PYTHONDONTWRITEBYTECODE PYTHONPATH TMPDIR

# Python under Wine can use only pipes as its standard streams.
under_wine() { wine "$@" </dev/null 2>&1 | cat; }

retried() { "$@" || { sleep 5 && "$@"; } || { sleep 20 && "$@"; }; }

trap 'wineserver --kill 2>/dev/null || true' EXIT # which ends only the processes of this prefix

if [ ! -e "$home/ready" ]; then
  rm -rf "$home/prefix" "$home/python" "$home/venv"
  # Python 3.12 calls a function that Wine 8 lacks.
  retried micromamba create --quiet --yes --prefix "$home/python" --platform win-64 \
    --override-channels --channel conda-forge python=3.11
  under_wine winecfg -v win10 >/dev/null
  # Users have a venv too, and its python.exe only launches the real one.
  under_wine "$home/python/python.exe" -m venv --without-pip "$(windows_path "$home/venv")"
  touch "$home/ready"
fi

packages=$home/venv/Lib/site-packages
# Unlike pip, uv judges each requirement's markers for the system that it installs for.
retried uv pip install --quiet --python-platform windows --python-version 3.11 --only-binary :all: \
  --target "$packages" --requirements pyproject.toml --extra prove --extra study \
  hypothesis pytest pytest-xdist

# Windows' clock moves in ticks, and Dask waits for ever to see Wine's stand still.
cat >"$packages/sitecustomize.py" <<'END'
import functools, time
time.time = functools.partial(lambda exact: int(64 * exact()) / 64, time.time)
END

mapfile -t files < <(grep -rlE --include 'test_*.py' 'mark\.windows' tests | sort)
PYTHONPATH="$(windows_path "$PWD");$(windows_path "$PWD/selectors")"
export PYTHONPATH
under_wine "$home/venv/Scripts/python.exe" -m pytest -q -p no:cacheprovider -m windows "${files[@]}" "$@"
