#!/bin/bash
# The part of systems.sh that runs in the Debian root.
set -euo pipefail
trap 'echo "Failed: $BASH_COMMAND"' ERR
cd /tmp/lintel
apt() { DEBIAN_FRONTEND=noninteractive apt-get -qq --yes --no-install-recommends "$@" > /dev/null; }
apt update
apt install systemd wine wine64

echo '== The deb: install'
apt purge '?exact-name(lintel)'
apt install ./first.deb
test -s /usr/share/doc/lintel/copyright
test -s /opt/Lintel/resources/notices.txt
grep -q '^Exec=.* --ozone-platform=x11' /usr/share/applications/lintel-desktop.desktop
lintel self-test
export LINTEL_DATA=$PWD/station
fingerprint=$(lintel audit fingerprint)
systemctl enable lintel-radio@0 lintel-radio@1

echo '== The deb: upgrade'
apt install ./next.deb
test "$(lintel audit fingerprint)" = "$fingerprint"
lintel audit verify
systemctl is-enabled lintel-radio@0
test -x /usr/bin/lintel-desktop

echo '== The deb: purge'
apt purge lintel
test -z "$(find /etc/systemd /usr/lib/systemd /usr/bin -iname 'lintel*')"
test ! -e /opt/Lintel
test -s "$LINTEL_DATA/lintel.db"

echo "== Node's Windows build"
export WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml,winedbg.exe=
trap 'wineserver --kill || true' EXIT
wineboot --init > wine.log 2>&1
# Into a file, since Node under Wine cannot write to a pipe.
status=0
wine package/bin/node.exe Z:/lintel/out/main/cli/launcher.js self-test --out windows.json > wine.log 2>&1 < /dev/null || status=$?
cat wine.log
test "$status" = 0
grep -q '"platform": "win32"' windows.json
echo '== All passed'
