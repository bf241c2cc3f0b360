#!/usr/bin/env bash
# Installs what the tests use: Chromium, pdflatex with booktabs, Poppler and pyarrow to open a report, and the Python
# packages of SCIP, Gurobi and CPLEX. Also ruff and mypy, or with --lint-only just those.
# Does nothing for a tool that is there already. System packages need Debian or Ubuntu, and root or sudo.
set -euo pipefail

# tests/cli/tools.rs and the Makefile look in the same place.
venv=${LOTLAB_TEST_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/lotlab/test-venv}

has() { command -v "$1" >/dev/null; }

packages=()
modules=(ruff mypy)
if [[ ${1:-} != --lint-only ]]; then
    modules+=(pyarrow pyscipopt gurobipy cplex)
    has "${LOTLAB_CHROMIUM:-chromium}" || has chromium-browser || has google-chrome || packages+=(chromium)
    has pdftotext || packages+=(poppler-utils)
    has pdflatex || packages+=(texlive-latex-base)
    if ! has kpsewhich || ! kpsewhich booktabs.sty >/dev/null; then
        packages+=(texlive-latex-recommended)
    fi
fi
python3 -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)

if ((${#packages[@]})); then
    apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install --yes --no-install-recommends "${packages[@]}"
fi

probe='import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))'
if ! "$venv/bin/python" -c "$probe" "${modules[@]}" 2>/dev/null; then
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile "${modules[@]}"
fi
