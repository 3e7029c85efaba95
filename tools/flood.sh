#!/bin/sh
# Usage: tools/flood.sh [SECONDS]
# Flies a guided flight in real time, while node-mavlink sends a thousand goals a second to the guide, and as many to the flight's
# own port. Prints the figures as JSON. Run .ci/install first.
cd "$(dirname "$0")/.." || exit
. tools/rig.sh

printf 'start = [0, 0, 3]\ngoal = [0, 0, 3]\ncylinder = [{ base = [4, 0, 0], height = 9, radius = 0.5 }]\n' >"$work/yard.toml"
"$rccm" plan "$work/yard.toml" --guided -o "$work/plan.csv" >/dev/null

take_off --guided
"$rccm" guide "$work/yard.toml" --plan "$work/plan.csv" --connect "udpout://:$port" --listen udpin://:14600 >"$work/guide" 2>&1 &
others="$others $!"
node tests/Rccm.Mavlink.Tests/Peer/pilot.js flood 14600 "$port" "${1:-120}" >&2
await_landing
echo "$(grep -c '^Flying to' "$work/guide") plans were taken." >&2
