#!/bin/sh
# Runs on the board, beside image.deb: install.sh [no-autopilot]
# It ends with status 3 if it refuses or undoes the installation. Its last line, the verdict, is for the user.
set -u
here=$(dirname "$(readlink -f "$0")")
name=rccm-flight
log=$here/log
PATH=$PATH:/usr/sbin:/sbin

refuse() {
    echo "verdict: $*"
    exit 3
}

show_log() { tail -n 20 "$log"; }

# Prints armed, disarmed or unknown. A running service has the link, and is asked through its socket.
arm_state() { "$1" --disarmed --status-socket /run/rccm/status 2>>"$log" || true; }

is_installed() { [ "$(dpkg-query --show --showformat='${db:Status-Status}' $name 2>/dev/null)" = installed ]; }

# Makes a package of what is installed, however it got there.
save_installed() {
    mkdir -p "$here/old/DEBIAN" &&
        dpkg-query --status $name | grep -v '^Status:' >"$here/old/DEBIAN/control" &&
        for part in $(dpkg-query --control-list $name); do
            cp -p "$(dpkg-query --control-path $name "$part")" "$here/old/DEBIAN/$part" || return
        done &&
        dpkg-query --listfiles $name | sed 's|^/||' | tar -C / --no-recursion --dereference -T - -cf "$here/old.tar" &&
        tar -C "$here/old" -xf "$here/old.tar" &&
        chmod 755 "$here/old/DEBIAN" &&
        dpkg-deb -Znone --build "$here/old" "$here/old.deb"
}

# Prints what is wrong with the version just installed, if anything.
fault() {
    if [ -n "$(dpkg --verify $name 2>&1 | tee -a "$log")" ]; then
        echo "its files are damaged"
    elif ! runuser -u rccm -- /usr/bin/rccm-service --check-files >>"$log" 2>&1; then
        echo "it cannot use its files as the user rccm"
    elif [ -d /run/systemd/system ] && ! systemctl --quiet is-active $name; then
        journalctl --unit $name --lines 10 --no-pager >>"$log" 2>&1
        echo "its service did not start"
    elif [ "$state" = disarmed ] && ! hears_autopilot; then
        echo "it does not hear the autopilot, which was heard before"
    fi
}

# A service that has just started needs a few heartbeats.
hears_autopilot() {
    for _ in 1 2 3; do
        case $(arm_state /usr/bin/rccm-service) in *armed) return 0 ;; esac
        sleep 1
    done
    return 1
}

undo() {
    show_log
    if [ ! -f "$here/old.deb" ]; then
        dpkg --purge $name >>"$log" 2>&1 && refuse "The new version was removed again, because $1."
    else
        dpkg --install "$here/old.deb" >>"$log" 2>&1 && refuse "The old version was kept, because $1."
        cp "$here/old.deb" /var/tmp/$name-old.deb && echo "The old version is saved as /var/tmp/$name-old.deb."
    fi
    show_log
    refuse "The installation failed, because $1, and it could not be undone. Do not fly until it is repaired."
}

if [ "$(id -u)" != 0 ]; then
    sudo -n true 2>/dev/null || refuse "Installing needs root. Log in as root, or as a user whom sudo asks for no password."
    exec sudo -n sh "$0" "$@"
fi

# From here on a lost connection must not leave the work half done.
trap '' HUP PIPE INT
trap 'rm -rf "$here"' EXIT
umask 022
command -v dpkg >/dev/null || refuse "The board has no dpkg. The image is for Debian, Raspberry Pi OS and Ubuntu."
exec 9</usr/bin
flock --nonblock 9 || refuse "Another 'rccm flash' is at work on this board."

built_for=$(dpkg-deb --field "$here/image.deb" Architecture) || refuse "The image is damaged. Nothing was changed."
board=$(dpkg --print-architecture)
[ "$built_for" = "$board" ] || refuse "The image is for $built_for, and the board is $board. Nothing was changed."

echo "Trying the new version without installing it."
{ dpkg-deb --extract "$here/image.deb" "$here/new" && "$here/new/usr/bin/rccm-service" --check-files; } >>"$log" 2>&1 ||
    { show_log; refuse "The new version does not work on this board. Nothing was changed."; }

state=unknown
if is_installed; then
    save_installed >>"$log" 2>&1 || { show_log; refuse "The old version could not be saved. Nothing was changed."; }
    state=$(arm_state /usr/bin/rccm-service)
fi
case $state in *armed) ;; *) state=$(arm_state "$here/new/usr/bin/rccm-service") ;; esac
case $state in
disarmed) ;;
armed) refuse "The vehicle is armed. Land and disarm it first. Nothing was changed." ;;
*) [ "${1:-}" = no-autopilot ] ||
    refuse "No autopilot is heard, so the vehicle may be armed. Power it up, or use --no-autopilot. Nothing was changed." ;;
esac

echo "Installing."
: >"$log"
dpkg --install "$here/image.deb" >>"$log" 2>&1 || undo "dpkg could not install the new one"
wrong=$(fault)
[ -z "$wrong" ] || undo "the new one failed its check: $wrong"
[ -d /run/systemd/system ] || echo "systemd is not running on this board, so the service was not started."
echo "verdict: Installed and checked $name $(dpkg-query --show --showformat='${Version}' $name)."
