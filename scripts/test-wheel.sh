#!/usr/bin/env bash
# Installs a wheel into a new virtual environment, and uses it without activating that. No compiler is on the path.
# Where the system has CBC, a mount namespace hides it and every other library that the wheel should carry.
#
# usage: test-wheel.sh WHEEL
set -euo pipefail

# pip may take this long, and a system has these libraries without CBC.
most_seconds=30
basic='^lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so'

fail() {
    echo "FAILED wheel: $1" >&2
    exit 1
}

# Each line: a library that the files need, and where it is found.
needs() { ldd "$@" | awk '$2 == "=>" { print $1, $3 }' | grep -Ev "$basic" | sort -u; }

# The system's CBC and what it needs. Python's own pip may use libbz2, which stays.
system_libraries() {
    local cbc
    cbc=$(PATH=$PATH:/sbin ldconfig -p | awk '/libCbcSolver\.so/ { print $NF }' | xargs -r realpath | sort -u)
    [[ -n $cbc ]] || return 0
    # shellcheck disable=SC2086
    { echo "$cbc" && needs $cbc | awk '!/^libbz2/ { print $2 }'; } | xargs realpath -e | sort -u
}

if [[ ${1:-} == --hiding ]]; then
    while read -r library; do mount --bind /dev/null "$library"; done <<<"$2"
    shift 2
else
    [[ $# == 1 && -f $1 ]] || fail "give one wheel; \`make dist\` builds it"
    libraries=$(system_libraries)
    if [[ -n $libraries ]]; then
        unshare --mount --map-root-user true || fail "the system's CBC cannot be hidden; test on a system without it"
        exec unshare --mount --map-root-user "$0" --hiding "$libraries" "$1"
    fi
fi

wheel=$(realpath "$1")
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
python3 -m venv venv
mkdir no-tools
bare() { env -i HOME="$scratch" PATH="$scratch/no-tools" "$@"; }
lotlab() { bare venv/bin/lotlab "$@" >log 2>&1 || fail "lotlab $*: $(tail log)"; }

SECONDS=0
bare venv/bin/pip install --quiet --disable-pip-version-check --no-index "$wheel"
seconds=$SECONDS
((seconds < most_seconds)) || fail "it took $seconds s to install"

program=$(echo venv/lib/python3*/site-packages/lotlab.scripts/lotlab)
notices=$(find venv -name THIRD-PARTY-NOTICES.txt)
[[ -f $program && -f $notices ]] || fail "it lacks the program with its libraries, or the notices"
! grep -qaF .symtab "$program" || fail "the program is not stripped"
while read -r name path; do
    [[ $(realpath -m "$path") == "$scratch"/venv/* ]] || fail "$name does not come from the wheel"
    grep -q "^${name%%[-.]*}[-.].*from the source package" "$notices" || fail "the notices lack $name"
done < <(needs "$program")
for work in 'Eclipse Public License' 'Copyright.*HiGHS' 'Bitstream Vera' '^polars '; do
    grep -qi "$work" "$notices" || fail "the notices lack $work"
done

for solver in highs cbc; do
    lotlab run flexibility --profile smoke --solver "$solver" --out "$solver"
    grep -q ",$solver,.*optimal," "$solver/runs.csv" || fail "$solver solved nothing"
    lotlab verify "$solver"
done

# As after `pip install --user`, the packages lie outside Python's own folder.
bare venv/bin/pip install --quiet --disable-pip-version-check --no-index --ignore-installed --prefix moved "$wheel"
python3 -m venv --without-pip other
bare PYTHONPATH="$(echo moved/lib/python3*/site-packages)" other/bin/python moved/bin/lotlab --version >log 2>&1 ||
    fail "the launcher does not find the program in another folder: $(tail log)"

# This alone needs the network, and pip's own settings.
venv/bin/pip install --quiet --disable-pip-version-check "${wheel}[scip]"
lotlab init mip
lotlab solve mip.yaml --solver scip
grep -q 'on scip): optimal' log || fail "the extra did not bring SCIP: $(head log)"

echo "ok wheel: $(du -m "$wheel" | cut -f1) MB, installed in $seconds s"
