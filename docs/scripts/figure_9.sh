#!/bin/bash
# Makes docs/pictures/figure-9.png, after figure 9 of Weimer and Warren.
# Needs ./dev build, ImageMagick and the DejaVu fonts.
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/build/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

make_hills "$scratch"
view=(--size 460x290 --view "60,28" --focus "0,0,0,2.6" --quiet)
fairshell render "$scratch/hills_original.obj" "${view[@]}" -o "$scratch/1.png"
fairshell render "$scratch/hills_control.obj" --cage-only "${view[@]}" -o "$scratch/2.png"
fairshell render "$scratch/hills.csv" --scheme local "${view[@]}" -o "$scratch/3.png"
montage -font DejaVu-Sans -pointsize 17 -fill '#30343a' \
  -label "The function" "$scratch/1.png" \
  -label "Control mesh from 30 samples" "$scratch/2.png" \
  -label "Its limit, through the samples" "$scratch/3.png" \
  -tile 3x -geometry +0+4 -depth 8 -strip -quality 95 PNG24:docs/pictures/figure-9.png
