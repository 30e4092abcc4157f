# The npm package: it is built and linted, and its tarball is left in target/npm. That is installed into
# an empty project and tested there: in Node, through Vite, and in Chromium.
need rustc-web cargo-web rust-web-src lld chromium
command -v npm >/dev/null || need npm

# The tests compare with the command. Built in this way, it is the one that the step `test` has left.
cargo test --locked --no-run --test command
export SIMDCSS_REPOSITORY=$PWD
has_shared "the npm package against the command on the corpus and the sites" || true

cd bindings/js
npm ci --include=dev --no-audit --no-fund --loglevel=error
# This runs tsc too.
node build.mjs
npx eslint --max-warnings 0
npx prettier --check --log-level warn '*.mjs' bench src tests

# The project is in this folder so that its tests find Vite, Playwright and TypeScript above it.
rm -rf project
mkdir project
cp -r tests project
cd project
echo '{ "private": true }' >package.json
npm install --offline --no-audit --no-fund --loglevel=error "$SIMDCSS_REPOSITORY"/target/npm/simdcss-*.tgz
node --test --test-reporter=spec --test-concurrency=2 tests/*.test.mjs
