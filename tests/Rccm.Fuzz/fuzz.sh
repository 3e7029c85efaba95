#!/bin/bash
# Usage: tests/Rccm.Fuzz/fuzz.sh [SECONDS [READER...]]
# Runs each reader under AFL++ (Debian's afl++) with SharpFuzz, and exits 1 if any input crashed or hung one.
# What it finds stays in artifacts/fuzz; 'Rccm.Fuzz replay READER FILE' shows the failure again.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-60}
work=artifacts/fuzz
plain=artifacts/bin/Rccm.Fuzz/debug

dotnet build tests/Rccm.Fuzz -v q
[ -x $work/tool/sharpfuzz ] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path $work/tool
rm -rf $work/bin
cp -r $plain $work/bin
for assembly in Rccm.Control Rccm.Mavlink Rccm.Flight Rccm.Formats Rccm.Planning Rccm.Records Rccm.Calibration Rccm.Synthesis; do
    DOTNET_ROLL_FORWARD=Major $work/tool/sharpfuzz $work/bin/$assembly.dll
done

export AFL_SKIP_BIN_CHECK=1 AFL_NO_UI=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1
export AFL_MAP_SIZE=65536 AFL_FAST_CAL=1 AFL_DISABLE_TRIM=1
readers=("${@:2}")
[ ${#readers[@]} -gt 0 ] || mapfile -t readers < <($plain/Rccm.Fuzz list)
found=0
for reader in "${readers[@]}"; do
    rm -rf "${work:?}/$reader"
    mkdir -p "$work/$reader/seeds"
    $plain/Rccm.Fuzz seed "$reader" "$work/$reader/seeds/sample"
    afl-fuzz -i "$work/$reader/seeds" -o "$work/$reader" -t 5000 -V "$seconds" \
        -- "$(command -v dotnet)" $work/bin/Rccm.Fuzz.dll fuzz "$reader" >"$work/$reader/log"
    awk -v reader="$reader" '{ stat[$1] = $3 } END {
        printf "%s: %d inputs, %d crashes, %d hangs\n", reader, stat["execs_done"], stat["saved_crashes"], stat["saved_hangs"]
        exit stat["saved_crashes"] + stat["saved_hangs"] > 0
    }' "$work/$reader/default/fuzzer_stats" || found=1
done
exit $found
