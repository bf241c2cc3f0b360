#!/usr/bin/env bash
# Solves the dedicated flexibility instances under seeds 1 to 10, and prints for each cell of Tables 13
# and 14 the published value, the mean over the seeds, their standard deviation and their range.
#
# usage: seed-spread.sh LOTLAB OUT [further arguments of lotlab run, such as --set trigeiro=FOLDER]
set -euo pipefail
lotlab=$1 out=$2
shift 2

for seed in {1..10}; do
    "$lotlab" run flexibility --seed "$seed" --set flexibility=dedicated --table teixeira-13,teixeira-14 \
        --out "$out/$seed" "$@" >/dev/null
done

awk -F, '
    FNR == 1 { for (field = 1; field <= NF; field++) at[$field] = field; next }
    $at["capacity"] != "mean" {
        cell = $at["items"] "," $at["capacity"] "," $at["metric"]
        value = $at["value"] + 0
        if (!(cell in count)) { order[++cells] = cell; least[cell] = most[cell] = value }
        count[cell]++; sum[cell] += value; squares[cell] += value * value; published[cell] = $at["published"]
        if (value < least[cell]) least[cell] = value
        if (value > most[cell]) most[cell] = value
    }
    END {
        print "items,capacity,metric,published,mean,difference,deviation,min,max"
        for (place = 1; place <= cells; place++) {
            cell = order[place]; mean = sum[cell] / count[cell]
            variance = (squares[cell] - count[cell] * mean * mean) / (count[cell] - 1)
            printf "%s,%.2f,%.2f,%.2f,%.2f,%.2f,%.2f\n", cell, published[cell], mean, mean - published[cell],
                sqrt(variance > 0 ? variance : 0), least[cell], most[cell]
        }
    }' "$out"/*/tables/teixeira-1[34].csv
