#!/usr/bin/env bash
# The examples in the help run, and the manual knows every flag and every Draw command.
set -euo pipefail
docs=$(dirname "$0")/../../docs

expect_in() {
  grep -qE -- "$2([^a-z-]|$)" "$docs/$1" || { echo "docs/$1 lacks $2" >&2 && exit 1; }
}

commands=$(fairshell --help | sed -n 's/^  fairshell \([a-z]*\) [A-Z].*/\1/p')
[[ $commands == convert* ]]
for command in $commands; do
  fairshell "$command" --help >help.txt
  for flag in $(grep -oE -- '--[a-z-]+' help.txt); do
    expect_in reference/command-line.md "$flag"
  done
  grep '^  fairshell ' help.txt | bash -e
done

echo 'puts $Draw_Groups(Fairshell\ commands)' >list.tcl
commands=$(fairshell-draw list.tcl | grep fsconvert)
for command in $commands; do expect_in reference/draw.md "$command"; done
