#!/bin/sh
# Adds the Lotwise in this folder to your menu and to ~/.local/bin. With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/lotwise.desktop
icon=$data/icons/hicolor/scalable/apps/lotwise.svg
type=$data/mime/packages/lotwise.xml
link=$HOME/.local/bin/lotwise

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type" "$link"
    echo "Lotwise is out of your menu. You can now delete $here."
else
    for file in "$entry" "$icon" "$type" "$link"; do mkdir -p "$(dirname "$file")"; done
    { grep -v '^Exec=' "$here/lotwise.desktop"; printf 'Exec="%s/lotwise" %%f\n' "$here"; } >"$entry"
    cp "$here/lotwise.svg" "$icon"
    cp "$here/lotwise.xml" "$type"
    ln -sf "$here/lotwise" "$link"
    echo "Lotwise is in your menu. Leave $here where it is."
fi
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
