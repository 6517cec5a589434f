# Builds the release once, and tests those same JARs on each real system. See docs/platforms.md.
name: Platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  # The suite takes the bundles that the first job built.
  ON_THE_RELEASE: conformanceDistTest -x distPromiseBundle -x distPositionBundle

jobs:
  dist:
    runs-on: ubuntu-24.04
    # Debian 12 with Rust. The JREs for other processors come from apt, and Ubuntu's sources lack them.
    container: rust:1-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: apt-get update && apt-get install -y --no-install-recommends default-jdk-headless python3-pip
      - run: ./gradlew --continue checkDist conformanceJdks
      - uses: actions/upload-artifact@v7
        with: {name: dist, path: build/dist}

  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      # upgradeTest builds the earlier releases from the history.
      - uses: actions/checkout@v7
        with: {fetch-depth: 0}
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17}
      - run: bash .ci/run
      - run: ./gradlew karafTest consumersTest upgradeTest

  system:
    needs: dist
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, windows-11-arm, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-java@v5
        with: {distribution: microsoft, java-version: 21}
      - uses: actions/download-artifact@v8
        with: {name: dist, path: build/dist}
      - name: Test the release
        run: ./gradlew $ON_THE_RELEASE
      - name: Build and test from source
        run: ./gradlew assemble conformanceTest gpsTest

  musl:
    needs: dist
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with: {name: dist, path: build/dist}
      # Not a `container:` job, since actions do not run in Alpine on ARM.
      - name: Test the release on Alpine
        run: docker run --rm -v "$PWD:/src" -w /src eclipse-temurin:21-jdk-alpine ./gradlew $ON_THE_RELEASE
