#!/bin/sh
# Runs the Gradle on PATH, if it starts on this JDK. Otherwise it obtains one that does: apt's, else a
# pinned release.
set -eu

# gradlew.bat reads these three lines. The last is the newest JDK that this Gradle runs on.
version=9.9.0
sha256=0b00b0ffe07c4d4789c12d4935a44a7057d55774b7540bd4a3f76f336deb177a
newest_jdk=27

# Debian's earlier packages, such as that of Ubuntu 22.04, cannot start on JDK 17.
oldest_package=4.4.1-14

home="${GRADLE_USER_HOME:-$HOME/.gradle}/ironvow"
pinned="$home/gradle-$version/bin/gradle"
jdk_bin="${JAVA_HOME:+$JAVA_HOME/bin/}"

has() { command -v "$1" >/dev/null 2>&1; }

fail() {
  echo "gradlew: $1 ${2:-Install a Gradle that runs on this JDK}, put it on PATH and try again." >&2
  exit 1
}

# Tries a Gradle on a tiny build, as one that cannot run a script may still print its version.
# A success is remembered until that Gradle or the JDK changes; a failure is not remembered.
starts() {
  [ -x "$1" ] || return 1
  stamp="$home/started/$({ ls -lL "$1" && echo "$jdk"; } | cksum | tr -c '0-9\n' -)"
  [ ! -f "$stamp" ] || return 0
  trial=$(mktemp -d)
  : >"$trial/settings.gradle"
  echo "task trial { doLast { } }" >"$trial/build.gradle"
  if said=$("$1" --project-dir "$trial" --no-daemon --quiet trial 2>&1 </dev/null); then
    rm -rf "$trial"
    { mkdir -p "$home/started" && touch "$stamp"; } 2>/dev/null || true
  else
    rm -rf "$trial"
    echo "gradlew: $1 does not start on this JDK:" >&2
    printf '%s\n' "$said" | sed -n '1,12s/^/  /p' >&2
    return 1
  fi
}

install_package() {
  has apt-get || return 1
  as_root=
  if [ "$(id -u)" != 0 ]; then
    has sudo && sudo -n true 2>/dev/null || return 1
    as_root="sudo -n"
  fi
  $as_root apt-get update -qq || true
  offered=$(LC_ALL=C apt-cache policy gradle | sed -n 's/^ *Candidate: \([0-9]\)/\1/p')
  if [ -z "$offered" ] || dpkg --compare-versions "$offered" lt "$oldest_package"; then
    echo "gradlew: apt has no gradle package as recent as $oldest_package."
    return 1
  fi
  echo "gradlew: installing the gradle package with apt."
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends gradle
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
  (cd "$work" && if has unzip; then unzip -q gradle.zip; else "${jdk_bin}jar" xf gradle.zip; fi) ||
    fail "The download could not be unpacked."
  chmod +x "$work/gradle-$version/bin/gradle"
  [ -x "$pinned" ] || mv "$work/gradle-$version" "$home/"
  rm -rf "$work"
}

choose() { gradle=$1 && starts "$gradle"; }

on_path() { command -v gradle || true; }

jdk=$("${jdk_bin}java" -version 2>&1) || fail "${jdk_bin}java does not run." "Install a JDK 17 or later"
jdk_release=$(printf '%s\n' "$jdk" | sed -n 's/^[a-z]* version "\([0-9]*\).*/\1/p')

# The build's own JVM mostly waits for tools, so it starts sooner without the optimising compiler.
export GRADLE_OPTS="-XX:TieredStopAtLevel=1 ${GRADLE_OPTS:-}"

# apt comes in only where there is no Gradle at all, as its own would not displace one on PATH.
choose_from_apt() { ! has gradle && [ ! -x "$pinned" ] && install_package >&2 && choose "$(on_path)"; }

if ! choose "$(on_path)" && ! choose_from_apt; then
  [ "${jdk_release:-0}" -le "$newest_jdk" ] ||
    fail "JDK $jdk_release is too new for Gradle $version. Set JAVA_HOME to a JDK from 17 to $newest_jdk." \
      "Or install a Gradle that runs on JDK $jdk_release"
  if [ ! -x "$pinned" ]; then install_release >&2; fi
  choose "$pinned" || fail "No Gradle here starts."
fi

# The build cannot use the configuration cache, and only the command line outranks a user's settings.
exec "$gradle" --project-dir "$(dirname "$0")" -Dorg.gradle.configuration-cache=false "$@"
