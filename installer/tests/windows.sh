#!/usr/bin/env bash
# The MSI and the zip under Wine, in a prefix of their own. Needs git, wine, wine64, wixl, msitools, zip, unzip, curl and socat.
. "$(dirname "$0")/common.sh"
export WINEPREFIX=$work/wine WINEDEBUG=-all,err+msi,err+service WINEDLLOVERRIDES="mscoree=b;mshtml=;winemenubuilder.exe="
unset DOTNET_ROOT
trap 'wineserver -k 2>/dev/null; sleep 2; rm -rf "$work"' EXIT

old=$(build_release msi)
new=$(installer/build.sh msi)
zip=$(installer/build.sh zip)
program="$WINEPREFIX/drive_c/Program Files/VirtualPrinter"
data=$WINEPREFIX/drive_c/ProgramData/VirtualPrinter

# Without mscoree, Wine does not offer to fetch Mono. .NET needs it, so that first boot must end before services start.
WINEDLLOVERRIDES="mscoree=;mshtml=" wine winecfg -v win10 >/dev/null 2>&1
wineserver -w
wineserver -p

wine msiexec /i "$old" /qn PROFILE=tp820 LISTEN=127.0.0.1:19101
check "the service runs after install" says RUNNING wine sc query VirtualPrinter
check "it starts at boot, with low privileges" says 'LocalService.*Start +REG_DWORD +0x2|Start +REG_DWORD +0x2.*LocalService' \
  sh -c "wine reg query 'HKLM\\System\\CurrentControlSet\\Services\\VirtualPrinter' | tr -d '\\r\\n'"
check "it is the last release" says "\"version\":\"$released_version\"" get 8100/api/info
check "the properties reached it" says '"profile":"tp820".*127.0.0.1:19101' get 8100/api/printers
shortcut=$(find "$WINEPREFIX/drive_c" -path '*/Start Menu/Programs/VirtualPrinter viewer.url')
check "there is a shortcut" test -f "$shortcut"
print 19101 "Before the upgrade"
check "it captures a job" says "Before the upgrade" get 8100/api/jobs/latest/text
check "it draws the job" says PNG get 8100/api/jobs/latest/png

wine msiexec /i "$new" /qn
check "the upgrade runs the new version" says "\"version\":\"$version\"" get 8100/api/info
print 19101 "After the upgrade"
check "the command line finds both jobs through the service" says "Intact: 2 jobs" wine "$program/vprinter.exe" verify

# Wine does not wait for a service's process to let go of its files.
wine sc stop VirtualPrinter >/dev/null
check "the service stops" test ! -e "$data/service.json"
sleep 3
wine msiexec /x "$new" /qn
check "uninstalling removes the program" test ! -e "$program/vprinter.exe" -a ! -e "$shortcut"
check "and the service" sh -c "! wine sc query VirtualPrinter"

unzip -q "$zip" -d "$work/portable"
check "the archive is kept, and the portable zip reads it" says "Intact: 2 jobs" wine "$work/portable/vprinter.exe" verify --data "$data"
