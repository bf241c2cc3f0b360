#!/usr/bin/env bash
# Builds the wheel into dist/, from the same build as `make build`. It needs Debian or Ubuntu, whose packages
# give the licences of the libraries that the wheel carries.
#
# usage: dist.sh CARGO_FLAGS...
set -euo pipefail
cd "$(dirname "$0")/.."

target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lotlab/dist-venv

if ! command -v dpkg-query >/dev/null; then
    echo "The wheel is built on Debian or Ubuntu. Elsewhere, use \`make install\`." >&2
    exit 2
fi
if [[ ! -x $tools/bin/auditwheel ]]; then
    if ! python3 -m venv "$tools"; then
        echo "The wheel's tools need the package python3-venv." >&2
        exit 2
    fi
    "$tools/bin/python" -m pip install --quiet --disable-pip-version-check 'maturin>=1.16,<2' 'auditwheel>=6.4' patchelf wheel
fi
PATH=$tools/bin:$PATH

cargo build "$@"
mkdir -p dist
rm -f dist/lotlab-*.whl
python scripts/notices.py "$target/release/lotlab" >dist/THIRD-PARTY-NOTICES.txt

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
maturin build --compression-method stored --out "$scratch/bare" "$@"
auditwheel repair --zip-compression-level 0 --wheel-dir "$scratch/built" "$scratch"/bare/*.whl

# auditwheel's launcher looks only in Python's own folder, so it fails after `pip install --user`.
wheel unpack --dest "$scratch/open" "$scratch"/built/*.whl
contents=$(echo "$scratch"/open/lotlab-*)
[[ ! -d $contents/lotlab.scripts ]] || cp scripts/launcher.py "$contents"/lotlab-*.data/scripts/lotlab
wheel pack --dest-dir dist "$contents"
