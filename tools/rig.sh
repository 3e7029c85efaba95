# Read by the scripts that fly the Native AOT rccm-flight against rccm hil, over loopback UDP and with both logs.
# They need Linux and clang, and root for real-time priority.
set -eu
work=$(mktemp -d)
others=
trap '[ -z "$others" ] || kill $others; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

flight=${RCCM_FLIGHT:-artifacts/publish/soak/rccm-flight}
rccm=${RCCM:-artifacts/bin/Rccm.Cli/release/rccm}
[ -n "${RCCM_FLIGHT:-}" ] || dotnet publish firmware/Rccm.Companion -v q -o "$(dirname "$flight")" >&2
[ -n "${RCCM:-}" ] || dotnet build tools/Rccm.Cli -c Release -v q >&2

# Starts a flight of $work/plan.csv with these options, beside a bare timer loop. It listens on $port.
take_off() {
    "$flight" --connect udpin://:0 --plan "$work/plan.csv" --arm --set-parameters --log-dir "$work" \
        --priority 50 --lock-memory --bare-loop --json "$@" >"$work/result.json" 2>"$work/notes" &
    service=$!
    until port=$(sed -n 's/^link: local port //p' "$work/notes") && [ -n "$port" ]; do
        kill -0 "$service" 2>/dev/null || { cat "$work/notes" >&2; exit 1; }
        sleep 0.1
    done
    # A simulator that is held up for a quarter of a second looks like a lost link.
    nice -n -20 "$rccm" hil --connect "udpout://:$port" >/dev/null &
    others=$!
}

# Waits for that flight, and prints its figures.
await_landing() {
    wait "$service" || { cat "$work/notes" "$work/result.json"; exit 1; }
    cat "$work/result.json"
}
