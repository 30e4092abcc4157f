# A Rust program that was written against a release still compiles. The steps `c` and `python-release` run
# each release's own programs against today's bindings.
need jq
source .ci/release.sh

# The tool takes minutes to build and seconds to run, so it is not optimized.
CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
    cargo install --quiet --locked --root target/tools --target-dir target/tools/build \
    cargo-semver-checks@0.51.0

# Writes the API of the package in folder $1, with the features $2, to the file $3. The tool could do
# that itself, but it ignores Cargo.lock, and an old commit need not compile with newer dependencies.
describe() {
    RUSTC_BOOTSTRAP=1 cargo rustdoc --quiet --locked --lib --manifest-path "$1/Cargo.toml" "$2" \
        --target-dir target/api -- -Zunstable-options --output-format=json \
        --document-private-items --document-hidden-items --cap-lints=allow
    mv target/api/doc/simdcss.json "$3"
}

# Whatever the version numbers say, only additions are allowed.
for features in --all-features --no-default-features; do
    describe . "$features" target/api/current.json
    for release in "${releases[@]}"; do
        describe "$release" "$features" target/api/released.json
        target/tools/bin/cargo-semver-checks semver-checks --release-type minor \
            --baseline-rustdoc target/api/released.json --current-rustdoc target/api/current.json
    done
done

# Prints each feature of the package in folder $1, and each pair of a feature and one that it turns on.
features() {
    cargo metadata --no-deps --format-version 1 --manifest-path "$1/Cargo.toml" |
        jq -r '.packages[] | select(.name == "simdcss") | .features | to_entries[]
            | .key, "\(.key) turns on \(.value[] | select(test("[:/]") | not))"' | sort
}
released=$(for release in "${releases[@]}"; do features "$release"; done)
if grep -vFx -e "$(features .)" <<<"$released"; then
    echo "A release has these features, and today's Cargo.toml lacks them." >&2
    exit 1
fi
