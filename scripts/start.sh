#!/bin/sh
# `npm start`: sets up, then plays. The daemon takes this shell's place, so that signals reach it.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)

command=demo
for device in /dev/snd/pcmC*; do
  if [ -e "$device" ]; then command=run; fi
done

node "$root/scripts/setup.js" "$command"
if [ "$command" = demo ]; then
  echo 'sallen: this host has no sound card, so the demo runs instead.' >&2
fi

# Paths among the arguments are meant from where npm was typed.
cd "${INIT_CWD:-.}"
exec node "$root/dist/cli/main.js" "$command" "$@"
