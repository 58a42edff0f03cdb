#!/bin/bash
# Hands the arguments that electron-builder gives fpm to dpkg-deb, where fpm cannot be downloaded.
set -euo pipefail
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
chmod 755 "$tree"
mkdir "$tree/DEBIAN"
declare -A given
depends=
while (($#)); do
  case $1 in
    --force) ;;
    -d) depends+="${depends:+, }$2"; shift ;;
    --*=*) given[${1%%=*}]=${1#*=} ;;
    -*) given[$1]=$2; shift ;;
    */=*) mkdir -p "$tree${1#*=}"; cp -a "${1%%=*}." "$tree${1#*=}" ;;
    *) mkdir -p "$(dirname "$tree${1#*=}")"; cp -a "${1%%=*}" "$tree${1#*=}" ;;
  esac
  shift
done
install "${given[--after-install]}" "$tree/DEBIAN/postinst"
install "${given[--before-remove]}" "$tree/DEBIAN/prerm"
install "${given[--after-remove]}" "$tree/DEBIAN/postrm"
cat > "$tree/DEBIAN/control" <<END
Package: ${given[--name]}
Version: ${given[--version]}
Architecture: ${given[--architecture]}
Maintainer: ${given[--maintainer]}
Depends: $depends
Description: Lintel
END
dpkg-deb --root-owner-group -Znone --build "$tree" "${given[--package]}"
