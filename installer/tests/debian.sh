#!/usr/bin/env bash
# The .deb under real systemd, in a minimal Debian container with no network, so this machine is not changed. Run as root.
# Needs debootstrap, systemd-container, git, curl and socat.
. "$(dirname "$0")/common.sh"
root=$work/root
trap 'kill -KILL "${init:-}" 2>/dev/null; wait; rm -rf --one-file-system "$work"' EXIT

cp "$(build_release deb)" "$work/old.deb"
cp "$(installer/build.sh deb)" "$work/new.deb"
dpkg-deb -x "$(installer/build.sh deb-arm64)" "$work/arm"
check "the arm64 package holds an arm64 program" says "^ b7 00" od -An -tx1 -j18 -N2 "$work/arm/usr/lib/vprinter/vprinter"

debootstrap --variant=minbase --include=systemd,systemd-sysv,adduser,tzdata,libssl3 bookworm "$root" >"$work/debootstrap.log"
mv "$work"/*.deb "$root"
systemd-nspawn --quiet --directory "$root" --register=no --keep-unit --private-network --console=passive --boot >"$work/boot.log" 2>&1 &
container=$!
check "the container boots" pgrep -P "$container" -x systemd
init=$(pgrep -P "$container" -x systemd)
inside() { timeout 60 nsenter --target "$init" --all "$@"; }
beside() { nsenter --target "$init" --net "$@"; }
check "systemd is up" says 'running|degraded' inside systemctl is-system-running

inside dpkg -i /old.deb >/dev/null
check "the service runs after install" inside systemctl is-active vprinter
check "it starts at boot" inside systemctl is-enabled vprinter
check "it is the last release" says "\"version\":\"$released_version\"" get 8100/api/info
check "it captures a job" inside vprinter send --sample

# The config's own examples, switched on.
sed -i 's|// "pty"|"pty"|; s|// "lpd": "0.0.0.0|"lpd": "127.0.0.1|' "$root/etc/vprinter/vprinter.json"
# Both the package and the shop have changed the file, so dpkg would ask. Keeping the shop's is its default answer.
inside dpkg -i --force-confold /new.deb >/dev/null
check "the upgrade runs the new version with the edited config" says "version $version.*127.0.0.1:515" sh -c "nsenter -t $init -a vprinter doctor | tr -d '\n'"
check "systemd accepts the unit" test -z "$(inside systemd-analyze verify /lib/systemd/system/vprinter.service 2>&1)"
check "it is hardened" inside systemd-analyze security --offline=true --threshold=25 /lib/systemd/system/vprinter.service
check "its user may open serial ports" says dialout inside id vprinter
inside sh -c 'echo "After the upgrade" >/run/vprinter/printer'
check "both jobs are there" says "Intact: 2 jobs" inside vprinter verify
check "it exports from inside its sandbox" inside vprinter export -o /root/all.zip
check "the archive is private" says "^700 vprinter" inside stat -c '%a %U' /var/lib/vprinter

soup=$'\x91\xe3\xaf' # "Суп" in code page 866
check "a setting can be changed inside its sandbox" change 8100 '{"tcp": 19100, "codePage": 866}'
print 19100 "$soup 1"
check "the new port and code page work at once" says "Суп 1" get 8100/api/jobs/latest/text
inside dpkg -i /new.deb >/dev/null
check "they outlast a reinstall" says "127.0.0.1:19100" get 8100/api/printers
print 19100 "$soup 2"
check "and still work" says "Суп 2" get 8100/api/jobs/latest/text

inside systemctl kill --signal=KILL vprinter
check "it restarts after a crash" says "NRestarts=1.*SubState=running" sh -c "nsenter -t $init -a systemctl show -p NRestarts -p SubState vprinter | tr -d '\n'"

inside dpkg --purge vprinter >/dev/null
check "a purge stops and removes the program" says "^inactive" inside systemctl is-active vprinter
check "nothing of it is left" test ! -e "$root/usr/lib/vprinter"
inside dpkg -i /new.deb >/dev/null
check "but the archive is kept" says "Intact: 4 jobs" inside vprinter verify
check "and so are the viewer's settings" says "127.0.0.1:19100" get 8100/api/printers
