#!/usr/bin/env bash
# Before a release: builds and installs the .deb, uses it outside the checkout, removes it, and
# builds samples/embed through FetchContent from the last commit. Needs root or sudo, and git.
# Arguments go to CMake for that build.
set -euxo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$root/dev" package
as_root apt-get install --yes "$root"/build/fairshell_*.deb
status=0
"$root/tests/package/use_installed.sh" /usr || status=$?
as_root apt-get remove --yes fairshell
((status == 0))

cp -R "$root/samples/embed" application
cmake -S application -B fetched -G Ninja -DFAIRSHELL_REPOSITORY="file://$root" \
  -DFAIRSHELL_TAG="$(git -C "$root" rev-parse HEAD)" "$@"
cmake --build fetched
[[ $(fetched/embed) == *'6 faces'*'moved'* ]]
