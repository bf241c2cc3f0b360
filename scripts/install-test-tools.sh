#!/usr/bin/env bash
# Installs what the report tests open a report with: Chromium, pdflatex with booktabs, and pyarrow.
# Does nothing for a tool that is there already. Needs Debian or Ubuntu, and root or sudo.
set -euo pipefail

# tests/cli/tools.rs looks in the same place.
venv=${LOTLAB_TEST_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/lotlab/test-venv}

has() { command -v "$1" >/dev/null; }

packages=()
has "${LOTLAB_CHROMIUM:-chromium}" || has chromium-browser || has google-chrome || packages+=(chromium)
has pdflatex || packages+=(texlive-latex-base)
if ! has kpsewhich || ! kpsewhich booktabs.sty >/dev/null; then
    packages+=(texlive-latex-recommended)
fi
python3 -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)

if ((${#packages[@]})); then
    apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install --yes --no-install-recommends "${packages[@]}"
fi

if ! "$venv/bin/python" -c 'import pyarrow' 2>/dev/null; then
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile 'pyarrow>=17'
fi
