# Runs .ci/run, without the outside data. actionlint checks this file, but it has not run on GitHub.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  all:
    runs-on: ubuntu-latest
    # The steps install Debian 12's packages, and Clippy's lints change with its version.
    container:
      image: rust:1.95-bookworm
      # Without a process that reaps them, servers that have ended would still seem to run.
      options: --init
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # Today's code is held to the released commits.
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: .ci/run
        env:
          SIMDCSS_ADVISORIES: 1
