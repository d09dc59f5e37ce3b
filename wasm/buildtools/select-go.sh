#!/bin/sh
# Chooses the Go to build with, for the Makefile. The build mirrors Go's internals, so it needs a release of which
# gomirror/toolchains.txt names a toolchain.
#
#   select-go.sh         prints the version, and "selected" after it if GOTOOLCHAIN must be set to that
#   select-go.sh others  prints a toolchain for each known release but the chosen one
#
# If there is none to be had, it prints nothing, and says on standard error what to do.
set -eu

toolchains=$(tr -d '\r' <"${0%/*}/gomirror/toolchains.txt")
releases= newest_first=
for newest in $toolchains; do
  release=${newest%.*}
  releases="${releases:+$releases or }${release#go}"
  newest_first="$newest $newest_first"
done

# Within a module, an old Go would download whatever go.mod asks for.
cd /

give_up() {
  echo "wren-wasm builds with Go $releases, but $1." >&2
  echo "Install Go $releases from https://go.dev/dl/ and put it first on the PATH." >&2
  exit 1
}

# Experiments, or the packager's name, may follow the number.
version() { go version | sed -n 's/^go version \(devel \)\{0,1\}\([^ ]*\).*/\2/p'; }

is_same_release() {
  case $1 in "${2%.*}".* | "${2%.*}"rc*) return 0 ;; esac
  return 1
}

is_known() {
  for toolchain in $toolchains; do is_same_release "$1" "$toolchain" && return; done
  return 1
}

command -v go >/dev/null || give_up "there is no go command"
chosen=$(version)
[ -n "$chosen" ] || give_up "the go command fails"

# Before 1.21, Go ignores the variable.
can_switch_to() { [ "$(export GOTOOLCHAIN="$1" && version)" = "$1" ]; }

# One that the machine already has comes before a download.
find_toolchain() {
  for toolchain in $newest_first; do
    (export GOPROXY=off && can_switch_to "$toolchain" 2>/dev/null) && echo "$toolchain" && return
  done
  echo "wren-wasm builds with Go $releases, so $chosen is asked to download $newest." >&2
  can_switch_to "$newest" && echo "$newest"
}

selected=
if ! is_known "$chosen"; then
  found=$(find_toolchain) || give_up "this is $chosen, and it could not get $newest"
  chosen=$found selected=" selected"
fi

if [ "${1:-}" = others ]; then
  for toolchain in $toolchains; do is_same_release "$chosen" "$toolchain" || echo "$toolchain"; done
else
  # The version names a folder.
  echo "$(printf %s "$chosen" | tr -c 'A-Za-z0-9.' -)$selected"
fi
