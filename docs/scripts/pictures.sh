#!/bin/bash
# Makes the pictures in docs/pictures, or those named: pictures.sh [NAME...]
# Needs ./dev build, ImageMagick and the DejaVu fonts.
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/build/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

methods=(g1 fair similar direct limit)
panels=()

# panel LABEL FILE [OPTION...] draws the next panel.
panel() {
  local file=$scratch/${#panels[@]}.png
  fairshell render "${@:2}" -o "$file" --quiet
  panels+=(-label "$1" "$file")
}

# lay_out NAME COLUMNS puts the panels drawn so far into one picture.
lay_out() {
  montage -font DejaVu-Sans -pointsize 17 -fill '#30343a' "${panels[@]}" -tile "$2x" \
    -geometry +4+4 -depth 8 -strip -quality 95 "PNG24:docs/pictures/$1.png"
  panels=()
}

draw_vase() {
  local view=(--size 420x620 --view "22,14" --focus "0,0,96,82")
  hollow_vase samples/vase.obj "$scratch/half.step" >/dev/null
  panel "The cage" samples/vase.obj --cage-only "${view[@]}"
  panel "The solid through its vertices" samples/vase.obj "${view[@]}"
  panel "Hollowed, filleted and cut" "$scratch/half.step" "${view[@]}"
  lay_out vase 3
}

draw_methods_torus() {
  local view=(--size 280x210 --view "20,38" --focus "0,0,-0.1,2.3")
  for method in "${methods[@]}"; do
    panel "" samples/torus.obj --method "$method" --cage "${view[@]}"
  done
  for method in "${methods[@]}"; do
    panel "$method" samples/torus.obj --method "$method" --style isophotes "${view[@]}"
  done
  lay_out methods-torus 5
}

draw_methods_vase() {
  local view=(--size 280x420 --view "25,14" --focus "0,0,98,75")
  for method in "${methods[@]}"; do
    panel "" samples/vase.obj --method "$method" "${view[@]}"
  done
  for method in "${methods[@]}"; do
    panel "$method" samples/vase.obj --method "$method" --style isophotes "${view[@]}"
  done
  lay_out methods-vase 5
}

draw_freedoms() {
  for subset in none face vertex,face vertex,twist vertex,edge,face all; do
    panel "--optimise $subset" samples/torus.obj --optimise "$subset" --weighting uniform \
      --style isophotes --size 400x290 --view 20,40 --focus 0,0,0,2.25
  done
  lay_out freedoms 3
}

draw_valences() {
  local zebra=(samples/tripod.obj --style zebra --stripes 16 --edges --faces quad --size 320)
  panel "tripod.obj" samples/tripod.obj --edges --faces quad --size 320 --view 20,14
  panel "Valence 3" "${zebra[@]}" --view top --focus 0,0,5,10
  panel "Valence 5" "${zebra[@]}" --view 180,-10 --focus 0,13.7,-5.6,8
  panel "Valence 6" "${zebra[@]}" --view bottom --focus 0,0,-15,10
  lay_out valences 4
}

# star VALENCE A B is a grid in each sector round a vertex, at the heights A x² + B y².
star() {
  awk -v n="$1" -v a="$2" -v b="$3" 'function at(k, i, j) {
      return i > 0 ? 2 + (k % n * 3 + i - 1) * 4 + j : j > 0 ? at(k + 1, j, 0) : 1
    }
    BEGIN {
      OFMT = "%.12g"; quarter = atan2(1, 0); print "v 0 0 0"
      for (k = 0; k < n; k++) for (i = 1; i <= 3; i++) for (j = 0; j <= 3; j++) {
        angle = 4 * (k * quarter + atan2(j, i)) / n; r = sqrt(i * i + j * j)
        x = r * cos(angle); y = r * sin(angle)
        print "v", x, y, a * x * x + b * y * y
      }
      for (k = 0; k < n; k++) for (i = 0; i < 3; i++) for (j = 0; j < 3; j++)
        print "f", at(k, i, j), at(k, i + 1, j), at(k, i + 1, j + 1), at(k, i, j + 1)
    }'
}

# cap_panel LABEL VALENCE convex|saddle zebra|curvature limit|g1|g2 draws the largest cap there is.
cap_panel() {
  local surface=(--tolerance 1 --continuity "$5") style=(--stripes 50)
  [[ $5 != limit ]] || surface=(--tolerance 1e-6)
  [[ $4 == zebra ]] || style=(--curvature-range 0.5)
  star "$2" -0.1 "$([[ $3 == convex ]] && echo -0.1 || echo 0.1)" >"$scratch/star.obj"
  panel "$1" "$scratch/star.obj" --method limit "${surface[@]}" --style "$4" "${style[@]}" \
    --size "$cap_size" --view 10,70 --focus 0,0,0,0.6
}

draw_continuity() {
  local cap_size=300
  for style in zebra curvature; do
    for continuity in g1 g2; do
      cap_panel "--continuity $continuity" 8 convex "$style" "$continuity"
    done
  done
  lay_out continuity 4
}

draw_g2_caps() {
  local cap_size=170
  for valence in 3 5 6 8; do for shape in convex saddle; do for style in zebra curvature; do
    cap_panel "Limit, valence $valence" "$valence" "$shape" "$style" limit
    cap_panel "G2, $shape" "$valence" "$shape" "$style" g2
  done; done; done
  lay_out g2-caps 8
}

draw_styles() {
  for style in shaded isophotes zebra curvature; do
    panel "$style" samples/vase.obj --style "$style" --size 320x460 --view 25,14
  done
  lay_out styles 4
}

# The corners of a cube's grid of quads, each moved at random and then onto the unit sphere.
uneven_sphere() {
  awk -v n=8 'function at(axis, level, i, j,   c, key, k, norm) {
      c[axis] = level; c[(axis + 1) % 3] = level ? i : j; c[(axis + 2) % 3] = level ? j : i
      key = c[0] " " c[1] " " c[2]
      if (key in number) return number[key]
      for (k = 0; k < 3; k++) { c[k] += 0.5 * (rand() - 0.5) - n / 2; norm += c[k] ^ 2 }
      print "v", c[0] / sqrt(norm), c[1] / sqrt(norm), c[2] / sqrt(norm)
      return number[key] = ++count
    }
    BEGIN {
      OFMT = "%.12g"; srand(1)
      for (side = 0; side < 6; side++) for (i = 0; i < n; i++) for (j = 0; j < n; j++) {
        a = int(side / 2); l = side % 2 * n
        face = at(a, l, i, j) " " at(a, l, i + 1, j) " " at(a, l, i + 1, j + 1) " " at(a, l, i, j + 1)
        print "f", face
      }
    }'
}

draw_fairing() {
  uneven_sphere >"$scratch/sphere.obj"
  panel "Uneven points of a sphere" "$scratch/sphere.obj" --cage-only --size 360x400
  for fairing in parametric auto; do
    panel "--fairing $fairing" "$scratch/sphere.obj" --fairing "$fairing" --style curvature \
      --curvature-range 2 --size 360x400
  done
  lay_out fairing 3
}

draw_fit() {
  local view=(samples/scan.obj --size 340x420 --view 30,12)
  local fit=("${view[@]}" --method fit --tolerance 0.5 --faces packed)
  panel "The scan" "${view[@]}" --cage-only
  panel "Its cage" "${fit[@]}" --cage-only
  panel "The solid's faces" "${fit[@]}" --style zebra --stripes 8 --edges
  panel "Its distance, in mm" "${fit[@]}" --style distance
  lay_out fit 4
}

# A floor at z = -1, and on it a thin spike up to each of the heights.
spikes() {
  printf 'v %s -1\n' "-2.5 -2.5" "2.5 -2.5" "2.5 2.5" "-2.5 2.5"
  echo "f 1 2 3 4"
  awk -F, -v r=0.012 'NR > 1 {
      for (k = 0; k < 3; k++) print "v", $1 + r * cos(2.094 * k), $2 + r * sin(2.094 * k), -1
      print "v", $1, $2, $3
      print "f -4 -3 -1\nf -3 -2 -1\nf -2 -4 -1\nf -2 -3 -4"
    }' samples/hills.csv
}

draw_heights() {
  local view=(--size 460x290 --view "60,28" --focus "0,0,-0.5,2.55")
  spikes >"$scratch/spikes.obj"
  panel "30 scattered heights" "$scratch/spikes.obj" --cage-only "${view[@]}"
  panel "The face through them" samples/hills.csv "${view[@]}"
  panel "The solid under it" samples/hills.csv --base -1 --edges "${view[@]}"
  lay_out heights 3
}

# After figure 9 of Weimer and Warren.
draw_figure_9() {
  local view=(--size 460x290 --view "60,28" --focus "0,0,0,2.6")
  make_hills "$scratch"
  panel "The function" "$scratch/hills_original.obj" "${view[@]}"
  panel "Control mesh from 30 samples" "$scratch/hills_control.obj" --cage-only "${view[@]}"
  panel "Its limit, through the samples" "$scratch/hills.csv" --scheme local "${view[@]}"
  lay_out figure-9 3
}

(($# > 0)) ||
  set -- vase fit heights methods-torus methods-vase styles valences continuity g2-caps fairing \
    freedoms figure-9
for name in "$@"; do "draw_${name//-/_}"; done
