#!/bin/sh
# Usage: tools/soak.sh [SECONDS]
# Flies round a square in real time. Prints the figures as JSON, and exits 1 if one misses its target.
cd "$(dirname "$0")/.." || exit
. tools/rig.sh
seconds=${1:-600}

# Round a square of 4 m at a height of 3 m, each side in 4 s from rest to rest.
awk -v sides=$((seconds / 4)) 'BEGIN {
    split("0 0 0 0 0 126 -420 540 -315 70", step); split("0 4 4 0 0", x); split("0 0 4 4 0", y)
    printf "duration"
    for (axis = 1; axis <= 3; axis++) for (k = 0; k < 10; k++) printf ",%s^%d", substr("xyz", axis, 1), k
    for (side = 0; side < sides; side++) {
        i = side % 4 + 1
        printf "\n4%s%s%s", move(x[i], x[i + 1]), move(y[i], y[i + 1]), move(3, 3)
    }
    print ""
}
function move(from, to,    k, row) {
    for (k = 0; k < 10; k++) row = row sprintf(",%.17g", k ? (to - from) * step[k + 1] / 4 ^ k : from)
    return row
}' >"$work/plan.csv"

take_off
await_landing
du -h "$work"/*/* >&2

awk -F '[":, ]+' '
    $3 == "{" { group = $2 }
    { value[$2 == "p999" ? group : $2] = $3 + 0 }
    function target(name, met) { print (met ? "met:    " : "MISSED: ") name; missed += !met }
    END {
        target("no collection", value["collections"] == 0)
        target("99.9th-percentile lateness within 1.5 times that of the bare loop", value["lateness_us"] <= 1.5 * value["bare_loop_lateness_us"])
        target("under 30 MB", value["peak_memory_mb"] < 30)
        target("under 3% of a core", value["cpu_percent"] < 3)
        exit missed > 0
    }' "$work/result.json" >&2
