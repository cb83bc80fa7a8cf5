#!/usr/bin/env bash
# Frozen with release 1.0: uses every command, flag and report key. It holds only results that follow
# from the papers or the manual. Run it beside the samples folder.
set -euo pipefail
trap 'echo "line $LINENO failed" >&2' ERR
set -E

cube=samples/cube.obj

# The value under a path of keys in r.json, by CMake's JSON parser. It fails if there is none.
echo 'file(READ r.json text)
string(JSON value GET "${text}" ${KEYS})
message("${value}")' >get.cmake
value() { cmake "-DKEYS=${1//./;}" -P get.cmake 2>&1; }
has_keys() { for key; do value "$key" >/dev/null; done; }
is() { [[ $(value "$1") == "$2" ]]; }
near() { awk -v a="$(value "$1")" -v b="$2" -v d="${3-1e-9}" 'BEGIN { exit !(a == a + 0 && (a - b) ^ 2 <= d ^ 2) }'; }
exits() {
  local status=0
  "${@:2}" 2>/dev/null || status=$?
  ((status == $1))
}

convert() { fairshell convert "$@" -o a.brep --report r.json -q; }
inspect() { fairshell inspect "$@" --report - >r.json; }
render() { fairshell render "$@" --output a.png --size 40x30 --quiet && grep -q PNG a.png && rm a.png; }

[[ $(fairshell --version) == 'fairshell 1.'* && $(fairshell --help) == *Usage:* ]]
[[ $(fairshell convert --help) == *--method* ]]
exits 1 fairshell convert none.obj -o a.step
exits 2 fairshell convert $cube -o a.step --colour red

# --- The report ---

repairs=(repairs.{unused_vertices,repeated_faces,repeated_corners,zero_length_edges,zero_area_faces}
  repairs.{welded_vertices,flipped_faces,split_vertices,split_edges,joined_triangle_pairs,merged_points})
convert $cube --strict
is faces 24
is patches 24
is solids 1
is open_shells 0
near max_vertex_distance 0
near max_normal_jump 0
has_keys max_deviation energy folds intersections mesh_intersections singular_points \
  untangled_faces sharpened_edges warnings "${repairs[@]}" seconds.{read,repair,surface,checks,shape,write}

# A vertex pushed through the opposite face, a quad that crosses itself, and a sharp tip.
sed 's/^v 1 1 1$/v -0.5 -0.5 -3/' $cube >pierced.obj
exits 3 convert pierced.obj --check-intersections --strict
has_keys warnings.0.{severity,message} intersections.0.{face,other_face,position.2}
printf 'v 0 0 0\nv 2 0 0\nv 0 1 0\nv 1 1.5 0\nf 1 2 3 4\n' >crossed.obj
convert crossed.obj --keep-folds --optimise none --weighting uniform 2>/dev/null
has_keys folds.0.{face,position.2}
echo '{"version": 1, "corners": [{"vertex": 8}]}' >corner.json
convert $cube --method limit --constraints corner.json
is singular_points.0.vertex 8
near singular_points.0.position.2 1

inspect $cube --crease-angle 30 --crease-normals --ignore-creases --boundary keep-corners \
  --weld-tolerance 1e-3 --join-triangles 2>/dev/null
is sharp_edges 12
inspect $cube --no-weld
is face_sides.4 6
is inner_valences.3 8
has_keys input_vertices input_faces has_normals unit vertices edges faces box.1.2 boundary_valences \
  boundary_edges boundary_loops genus components.0.{name,faces,boundary_loops,genus} \
  semi_sharp_edges corners holes warnings "${repairs[@]}"

# --- Output ---

for unit in mm:2 cm:20 m:2000 in:50.8; do
  convert $cube --crease-angle 30 --faces quad --unit "${unit%:*}" --output a.stp -o a.igs
  for file in a.stp a.igs; do
    inspect $file
    near box.1.0 "$(awk "BEGIN { print ${unit#*:} / 2 }")" 1e-3
  done
done
is valid ON
is sharp_edges 12
has_keys solids shells faces edges free_edges tolerance volume max_{,smooth_}normal_jump{,_position}
for schema in ap203:CONFIG_CONTROL ap214:AUTOMOTIVE ap242:AP242; do
  convert $cube --faces packed -o a.step --step-schema "${schema%:*}" --pcurves --name die
  for text in "${schema#*:}" PCURVE "'die'"; do grep -q "$text" a.step; done
done
convert $cube -o a.iges -o a.stl --stl-deflection 0.1
[[ -s a.iges && -s a.stl ]]

# --- Surfaces ---

volume_is() { inspect a.brep && near volume "$@"; }
convert $cube --faces bezier --method g1 --threads 1
volume_is 17.6276474 1e-6
convert $cube --optimise all --weighting uniform --keep-folds
volume_is 17.6276474 1e-6
convert $cube --optimise none --tension 0.9 --keep-folds
volume_is 16.4212789 1e-6
convert $cube --method limit --tolerance 1e-5 --faces packed
volume_is 2.6204 1e-3
convert $cube --method direct --control-mesh cage.obj
inspect cage.obj
near box.1.0 2

interpolates() { convert "$@" && near max_vertex_distance 0; }
interpolates $cube --optimise vertex,twist,edge,face --weighting length --membrane 0.5
interpolates $cube --method fair --membrane 0.5 --bending 2
interpolates $cube --method similar --reference $cube --max-iterations 3
interpolates $cube --weld-tolerance 1e-3 --join-triangles --ignore-creases
interpolates samples/saddle.obj --no-weld --boundary round-corners
printf 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvn 0 0 1\nf 1//1 2//1 3//1 4//1\n' >normals.obj
interpolates normals.obj --normals --crease-normals
for scheme in exact local local-wide; do
  interpolates samples/saddle.obj --method thin-plate --scheme $scheme --region 1-2 --faces quad
done

fairshell heights samples/hills.csv --output h.step -o h.stl --unit m --name land --step-schema ap242 \
  --pcurves --stl-deflection 0.5 --columns x,y,3 --base -1 --smoothing 2 --scheme local \
  --faces packed --tolerance 0.05 --threads 1 --report r.json --strict --quiet
is solids 1

# --- Pictures ---

render $cube --style shaded --edges --mark-folds --cage --view 10,20 --up y --focus 0,0,0,2 \
  --method g1 --faces quad --tolerance 0.01 --keep-folds --check-intersections --threads 1 \
  --optimise twist --weighting uniform --tension 1 --membrane 1 --report r.json --strict --unit cm
render normals.obj --style zebra --stripes 5 --up x --normals --crease-normals --ignore-creases \
  --crease-angle 30 --boundary keep-corners --weld-tolerance 1e-3 --join-triangles
render $cube --style isophotes --up z --method fair --bending 2 --no-weld --constraints corner.json
render $cube --style curvature --curvature gaussian --curvature-range 2 --method similar \
  --reference $cube --max-iterations 2
render samples/saddle.obj --style curvature --curvature mean --method thin-plate --region 1-2
render samples/hills.csv --columns 1,2,3 --base -1 --smoothing 2 --scheme local
render a.step
for view in front back left right top bottom; do render $cube --cage-only --view $view; done
