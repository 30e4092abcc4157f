# The command runs outside the checkout when it is installed from git, and from the packaged crate.
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cargo package --quiet --locked --no-verify --package simdcss
tar -xzf target/package/simdcss-*.crate -C "$scratch"
cp examples/sample.css "$scratch"
cd "$scratch"

try() {
    cargo install --quiet --locked --debug --force --root . --target-dir "$checkout/target" "$@"
    bin/simdcss parse sample.css | grep -F '"name":"font-face"' >/dev/null
}
try --git "file://$checkout" --rev "$(git -C "$checkout" rev-parse HEAD)" simdcss
try --path simdcss-*/
