#!/usr/bin/env bash
# Runs benchmarks/public.yaml on a folder of public files, which the experiment knows as data/.
#
# usage: bench-public.sh LOTLAB DATA OUT [FLAG...]
set -euo pipefail
lotlab=$1 data=$2 out=$3
shift 3

for set in multilevel multiplant trigeiro; do
    if [[ ! -d $data/$set ]]; then
        echo "DATA must name a folder with multilevel/, multiplant/ and trigeiro/: see docs/benchmarks.md" >&2
        exit 2
    fi
done
mkdir -p "$out/input"
ln -sfn "$(cd "$data" && pwd)" "$out/input/data"
cp "$(dirname "$0")/../benchmarks/public.yaml" "$out/input/"
exec "$lotlab" run "$out/input/public.yaml" --out "$out/results" "$@"
