# Builds the command, the wheels and the npm tarball for a tag, and keeps them as artifacts of the run. It
# publishes nothing. actionlint checks this file, but it has not run on GitHub.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"

      # On Linux this builds in a container with an old C library.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path bindings/python/Cargo.toml --out dist --target-dir target-wheel
          manylinux: "2014"
      - run: pip install --no-index --find-links dist simdcss
      - run: python -c "import simdcss; assert len(simdcss.parse('a {}').rules) == 1"

      - run: cargo install --locked --path . --root command
      - run: command/bin/simdcss parse examples/sample.css
      # An artifact does not keep the permission to run a file, and an archive does.
      - run: tar -czf "simdcss-$GITHUB_REF_NAME-$RUNNER_OS-$RUNNER_ARCH.tar.gz" LICENSE-* -C command/bin .

      - uses: actions/upload-artifact@v4
        with:
          name: simdcss-${{ matrix.os }}
          path: |
            simdcss-*.tar.gz
            dist/*.whl
          if-no-files-found: error

  npm:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup target add wasm32-unknown-unknown
      - run: npm ci && node build.mjs
        working-directory: bindings/js
      - uses: actions/upload-artifact@v4
        with:
          name: simdcss-npm
          path: target/npm/*.tgz
          if-no-files-found: error
