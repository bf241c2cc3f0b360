#!/usr/bin/env bash
# Installs lotlab as users do, and runs each binary in an empty folder: from the packaged crate, from
# a git URL, and without CBC. Both sources hold what is committed. Each compiles lotlab once, and all
# share the dependencies in CARGO_TARGET_DIR.
#
# usage: test-install.sh [crate] [git] [without-cbc]
set -euo pipefail
cd "$(dirname "$0")/.."

target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch/clone"

fail() {
    echo "FAILED $way: $1" >&2
    exit 1
}

install() { (cd "$scratch" && cargo install --quiet --locked --target-dir "$target" --root "$scratch/$way" "$@"); }

install_crate() {
    (cd "$scratch/clone" && cargo package --quiet --locked --no-verify --target-dir "$scratch/packaged")
    tar -xzf "$scratch"/packaged/package/lotlab-*.crate -C "$scratch/packaged"
    install --path "$scratch"/packaged/lotlab-*/
}

check_without_cbc() {
    local said status=0
    "$1" init mip 2>/dev/null
    said=$("$1" solve mip.yaml --solver cbc 2>&1) || status=$?
    [[ $status == 2 && $said == *coinor-libcbc-dev* ]] || fail "asking for CBC gave exit code $status and: $said"
    "$1" list | grep coinor-libcbc-dev >/dev/null || fail "lotlab list does not say how to get CBC"
    if command -v ldd >/dev/null && ldd "$1" | grep -i cbc; then
        fail "the binary links CBC"
    fi
}

(($#)) || set -- crate git without-cbc
for way in "$@"; do
    case $way in
    crate) install_crate ;;
    git) install --git "file://$scratch/clone" lotlab ;;
    without-cbc) install --path "$scratch/clone" --no-default-features ;;
    *) fail "use crate, git or without-cbc" ;;
    esac
    mkdir "$scratch/$way/empty"
    cd "$scratch/$way/empty"
    ../bin/lotlab run flexibility --profile smoke >../log 2>&1 || fail "$(tail ../log)"
    compgen -G 'out/*/report.html' >/dev/null || fail "the smoke run wrote no report"
    [[ $way != without-cbc ]] || check_without_cbc ../bin/lotlab
    echo "ok $way"
done
