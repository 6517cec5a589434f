#!/bin/sh
# Runs the Gradle on PATH. Without one it obtains one: Debian's package, else a pinned release.
set -eu

# gradlew.bat reads these two lines.
version=9.1.0
sha256=a17ddd85a26b6a7f5ddb71ff8b05fc5104c0202c6e64782429790c933686c806

home="${GRADLE_USER_HOME:-$HOME/.gradle}/ironvow"
pinned="$home/gradle-$version/bin/gradle"

has() { command -v "$1" >/dev/null 2>&1; }

fail() {
  echo "gradlew: $1 Install Gradle, put it on PATH and try again." >&2
  exit 1
}

install_package() {
  has apt-get || return 1
  as_root=
  if [ "$(id -u)" != 0 ]; then
    has sudo && sudo -n true 2>/dev/null || return 1
    as_root="sudo -n"
  fi
  echo "gradlew: installing the gradle package with apt."
  $as_root apt-get update -qq || true
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends gradle &&
    has gradle
}

install_release() {
  url="https://services.gradle.org/distributions/gradle-$version-bin.zip"
  echo "gradlew: fetching $url into $home."
  mkdir -p "$home"
  work=$(mktemp -d "$home/fetch.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  if has curl; then curl -fsSL -o "$work/gradle.zip" "$url"; else wget -q -O "$work/gradle.zip" "$url"; fi ||
    fail "The download failed."
  sum=$(if has sha256sum; then sha256sum; else shasum -a 256; fi <"$work/gradle.zip")
  [ "${sum%% *}" = "$sha256" ] || fail "The download has the wrong checksum."
  (cd "$work" && if has unzip; then unzip -q gradle.zip; else "${JAVA_HOME:+$JAVA_HOME/bin/}jar" xf gradle.zip; fi) ||
    fail "The download could not be unpacked."
  chmod +x "$work/gradle-$version/bin/gradle"
  [ -x "$pinned" ] || mv "$work/gradle-$version" "$home/"
  rm -rf "$work"
}

if ! has gradle && [ ! -x "$pinned" ]; then
  echo "gradlew: there is no Gradle on PATH." >&2
  install_package >&2 || install_release >&2
fi

# The build's own JVM mostly waits for tools, so it starts sooner without the optimising compiler.
export GRADLE_OPTS="-XX:TieredStopAtLevel=1 ${GRADLE_OPTS:-}"
if has gradle; then gradle=gradle; else gradle=$pinned; fi
exec "$gradle" --project-dir "$(dirname "$0")" "$@"
