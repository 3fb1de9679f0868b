# shellcheck shell=bash disable=SC2034
# Shared by the package tests, which run from the repository's root.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
version=$(dotnet msbuild service -getProperty:Version)
# The commit of the last release, which the tests upgrade from.
release=6f31446
released_version=$(git show "$release:Directory.Build.props" | sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p')
if printf '%s\n' "$version" "$released_version" | sort --version-sort --check=quiet; then
  echo "FAILED: version $version is not above the last release's $released_version. Raise it in Directory.Build.props." && exit 1
fi

# build_release PACKAGE: builds it from that release's own source and script, and prints its path.
build_release() {
  mkdir -p "$work/release"
  git archive "$release" | tar -x -C "$work/release"
  VERSION=$released_version "$work/release/installer/build.sh" "$1"
}

# check WHAT COMMAND...: tries for up to a minute, since services start and stop in their own time.
check() {
  local what=$1
  shift
  for _ in $(seq 60); do
    if "$@" >"$work/last" 2>&1; then echo "ok: $what" && return; fi
    sleep 1
  done
  echo "FAILED: $what" && cat "$work/last" && exit 1
}

# says PATTERN COMMAND...
says() {
  local pattern=$1 output
  shift
  output=$("$@" 2>&1) || true
  echo "$output"
  grep -qE -- "$pattern" <<<"$output"
}

# Runs a command on the service's network. A test that gives it one of its own defines this again.
beside() { "$@"; }

# print PORT TEXT
print() { printf '%s\n\x1dV\x00' "$2" | beside socat -t 20 - "TCP:127.0.0.1:$1"; }

# get PORT/PATH [CURL'S OPTIONS]
get() { beside curl -fsS --noproxy '*' --max-time 30 "http://127.0.0.1:$1" "${@:2}"; }

# change PORT JSON: changes the default printer's settings, as the viewer does.
change() { get "$1/api/printers/default/settings" -X PATCH -H 'Content-Type: application/json' -d "$2"; }
