# Sourced by the launchers: the programs get a new home in the working folder, and a display.
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export HOME=$PWD/home TMPDIR=$PWD/tmp XDG_RUNTIME_DIR=$PWD/run
unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_CACHE_HOME WAYLAND_DISPLAY QT_QPA_PLATFORM
mkdir -p -m 700 "$HOME" "$TMPDIR" "$XDG_RUNTIME_DIR"
export LC_ALL=C.UTF-8 ADDON_TESTS=$here
with_display=(xvfb-run --auto-servernum --server-args='-screen 0 1200x750x24 -dpi 96 -noreset')

# A program may end with status 0 whatever became of its script, so the tests leave a file.
run_tests() {
  rm -f passed
  "$@" </dev/null
  [[ -f passed ]]
}
