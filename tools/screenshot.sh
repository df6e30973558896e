#!/bin/sh
# Photograph the real dialog, with live preview on, for the manual.
# Needs inkscape, xvfb, openbox, xdotool and imagemagick, and smooth-path on the PATH.
set -eu
cd "$(dirname "$0")/.."
[ "${1:-}" = --inside ] || exec xvfb-run -a -s "-screen 0 1400x720x24" tools/screenshot.sh --inside

INKSCAPE_PROFILE_DIR=$(mktemp -d)
export INKSCAPE_PROFILE_DIR
smooth-path --install
openbox &
inkscape -g examples/shapes.svg --actions="select-all;org.splinecore.smooth-path" &
trap 'kill $!; rm -rf "$INKSCAPE_PROFILE_DIR"' EXIT
dialog=$(xdotool search --sync --onlyvisible --name '^Smooth Path$')
sleep 3
xdotool windowmove "$dialog" 830 100
eval "$(xdotool getwindowgeometry --shell "$dialog")"
xdotool mousemove --window "$dialog" 24 $((HEIGHT - 58)) sleep 1 click 1 mousemove 700 200 sleep 4
import -window root +dither -colors 128 -strip docs/images/dialog.png
