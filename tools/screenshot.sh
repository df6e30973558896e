#!/bin/sh
# Photograph the real menu and its dialogs, for the manual. It fails if a dialog is too wide.
# Needs inkscape, xvfb, openbox, xdotool and imagemagick, and smooth-path on the PATH.
set -eu
cd "$(dirname "$0")/.."
[ "${1:-}" = --inside ] || exec xvfb-run -a -s "-screen 0 1400x900x24" tools/screenshot.sh --inside

INKSCAPE_PROFILE_DIR=$(mktemp -d)
export INKSCAPE_PROFILE_DIR
id=org.splinecore.smooth-path
smooth-path --install
openbox &
inkscape -g tests/data/traced-ring-and-triangle.svg --app-id-tag=screenshot \
    --actions="select-all;$id.clean-up;$id;$id.fewer-nodes;$id.round-corners;$id.trace-picture;$id.centre-lines" &
trap 'kill $!; rm -rf "$INKSCAPE_PROFILE_DIR"' EXIT

save() { convert "$@" +repage +dither -colors 128 -strip "docs/images/$name.png"; }

for title in "Centre Lines" "Trace Picture" "Round Corners" "Fewer Nodes" "Curve from Nodes" "Clean Up"; do
    dialog=$(xdotool search --sync --onlyvisible --name "^$title\$")
    name=$(echo "$title" | tr 'A-Z ' 'a-z-')
    xdotool windowactivate "$dialog" mousemove 0 0 sleep 3
    import -frame -window "$dialog" png:- | save -
    eval "$(xdotool getwindowgeometry --shell "$dialog")"
    [ "$WIDTH" -le 420 ] || { echo "$title is $WIDTH px wide, and hides the preview." >&2; exit 1; }
    xdotool mousemove --window "$dialog" $((WIDTH - 135)) $((HEIGHT - 20)) sleep 1 click 1 sleep 1
done

# Extensions > Modify Path > Smooth Path
name=menu
xdotool mousemove 424 31 sleep 1 click 1 sleep 1 mousemove 450 307 sleep 2 \
    key Right End Up Up Up Right sleep 2
import -window root png:- | save - -crop 820x785+372+20
