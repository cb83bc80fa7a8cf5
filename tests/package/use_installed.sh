#!/usr/bin/env bash
# use_installed.sh PREFIX: uses the program, the plugin and the CMake package that are there.
set -euxo pipefail
prefix=$1
samples=$prefix/share/fairshell/samples
unset LD_LIBRARY_PATH

ldd "$prefix/bin/fairshell" >libraries.txt
grep "libfairshell_core.* => " libraries.txt | cut -d ' ' -f 3 | xargs realpath | grep -F "$prefix/"
# The structs grow between minor versions, so the soname must tell those apart.
minor=$("$prefix/bin/fairshell" --version | grep -oP '^fairshell \K\d+\.\d+')
for library in core occt; do grep -F "libfairshell_$library.so.$minor => " libraries.txt; done
"$prefix/bin/fairshell" convert "$samples/cube.obj" -o cube.step
grep -q MANIFOLD_SOLID_BREP cube.step
grep -q 'crease\\-angle' "$prefix/share/man/man1/fairshell.1"
for program in freecad blender; do
  python3 -m zipfile --list "$prefix/share/fairshell/addons/fairshell-$program.zip" >listed.txt
  grep -q common/command.py listed.txt
done

echo 'fsread m [lindex $argv 0]; fsconvert s m; puts "[dict get [fsreport s] faces] faces"' >use.tcl
[[ $("$prefix/bin/fairshell-draw" use.tcl "$samples/cube.obj") == *'24 faces'* ]]

# No installed header may include one that is not installed.
(cd "$prefix/include" && grep -rhoP '#include "\K[^"]+' fairshell | xargs ls >/dev/null)
[[ $(find "$prefix/include/fairshell" -mindepth 1 -type d) == "$prefix/include/fairshell/occt" ]]

cmake -S "$samples/embed" -B embed -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
cmake --build embed
[[ $(embed/embed) == *'6 faces'*'moved'* ]]
grep -q MANIFOLD_SOLID_BREP pebble.step
[[ $(embed/embed_core "$samples/cube.obj" | wc -l) == 24 ]]
