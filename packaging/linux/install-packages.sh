#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages of the named lists, if any is missing: qt, linux, wine.
set -euo pipefail

qt="libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4
    libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 fonts-dejavu-core"
linux="binutils xvfb xauth"
wine="wine wine64 nsis gcc-mingw-w64-x86-64-win32"

if ! command -v apt-get >/dev/null; then
    echo "No apt-get here, so these are taken to be installed already: $*" >&2
    exit 0
fi
missing=()
for list in "$@"; do
    for package in ${!list}; do
        # Newer releases add t64 to some names.
        status=$(dpkg-query -W -f='${Status}\n' "$package" "${package}t64" 2>/dev/null || true)
        [[ $status == *"ok installed"* ]] || missing+=("$package")
    done
done
if ((${#missing[@]})); then
    as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi
