#!/bin/bash
# Measures the harness on benchmarks/scale.yaml: its time a run, a resume, its memory, and Ctrl-C.
# usage: bench-scale.sh LOTLAB FOLDER [options of `lotlab run`]
# Exits with 1 if a figure misses its target. The memory is read from Linux's /proc.
set -euo pipefail
export LC_ALL=C

lotlab=$1 folder=$2
shift 2
command=("$lotlab" run "$(dirname "$0")/../benchmarks/scale.yaml" --jobs 1 "$@")
out=$folder/campaign log=$folder/log
mkdir -p "$folder"
rm -rf "$out" "$folder/smallest"

calculate() { awk "BEGIN { print $1 }"; }

# Runs the campaign with these further options. Sets `seconds`, and `peak` in KiB.
measure() {
    local began=$EPOCHREALTIME runner name value
    "${command[@]}" "$@" >"$log" 2>&1 &
    runner=$!
    peak=0
    while kill -0 "$runner" 2>/dev/null; do
        while read -r name value _; do
            [ "$name" != VmHWM: ] || peak=$value
        done 2>/dev/null <"/proc/$runner/status" || true
        sleep 0.02
    done
    wait "$runner" || { cat "$log" >&2; exit 2; }
    seconds=$(calculate "$EPOCHREALTIME - $began")
}

missed=0
# The figure's name, value and unit, and what it must stay below.
show() {
    local verdict=""
    if [ -n "${4:-}" ]; then
        verdict="(target: under $4)"
        [ "$(calculate "($2 < $4)")" = 1 ] || verdict="MISSED $verdict" missed=1
    fi
    printf '%-46s %9.2f %-4s %s\n' "$1" "$2" "$3" "$verdict"
}

measure --out "$folder/smallest" --set draw=1
floor=$peak

measure --out "$out"
runs=$(($(wc -l <"$out/runs.csv") - 1))
solving=$(awk -F, 'NR == 2 { print $2 }' "$out/tables/solving.csv")
first_peak=$peak
echo "$runs runs, one at a time"
show "whole command" "$seconds" s
show "harness time a run (all but the solving)" "$(calculate "1000 * ($seconds - $solving) / $runs")" ms 5

measure --out "$out"
grep -q "solved 0 runs" "$log"
show "resume, with the tables and the report" "$seconds" s 2
[ "$peak" -gt "$first_peak" ] || peak=$first_peak
records=$(find "$out/store/runs" "$out/store/campaign.json" -type f -exec cat {} + | wc -c)
show "runner's peak memory" "$(calculate "$peak / 1024")" MiB
show "  a run, beyond a campaign of four" "$(calculate "($peak - $floor) / $runs")" KiB
show "  a run's record and job, as JSON" "$(calculate "$records / 1024 / $runs")" KiB
show "report.html" "$(calculate "$(wc -c <"$out/report.html") / 1024")" KiB

# Ctrl-C near the end of the campaign, when the report is largest.
find "$out/store/runs" -name '[01]*.json' -delete
"${command[@]}" --out "$out" >"$log" 2>&1 &
runner=$!
until grep -q '^1/' "$log"; do
    kill -0 "$runner"
    sleep 0.02
done
began=$EPOCHREALTIME
kill -INT "$runner"
wait "$runner" || true
seconds=$(calculate "$EPOCHREALTIME - $began")
grep -q "To resume" "$log"
show "Ctrl-C, with the report" "$seconds" s 2
exit "$missed"
