# The bare core and each feature alone, and the minimum Rust version as far as one toolchain can tell.
need jq
metadata=$(cargo metadata --locked --all-features --format-version 1)
query() {
    jq -r "(.packages[] | select(.name == \"simdcss\")) as \$root | $1" <<<"$metadata"
}

# Clippy knows which release of Rust brought each item of the standard library.
features=$(query '$root.features | keys[] | select(. != "default")')
for feature in "" $features; do
    echo "features: ${feature:-none}"
    cargo clippy --quiet --locked --no-default-features --features "$feature" \
        -- -D warnings -D clippy::incompatible_msrv
done

# The crates that the package needs with these options, and their versions.
dependencies() {
    cargo tree --locked --prefix none --format '{p}' "$@" | cut -d' ' -f1,2 | sort -u
}

too_new=$(query 'def version: split(".")[:2] | map(tonumber);
    .packages[] | select((.rust_version // "1.0" | version) > ($root.rust_version | version))
    | "\(.name) v\(.version)"')
all=$(dependencies --all-features --edges normal,build)
if grep -Fx -e "$too_new" <<<"$all"; then
    echo "These dependencies need a newer Rust than the minimum." >&2
    exit 1
fi

diff <(printf '%s\n' bumpalo memchr simdcss) \
    <(dependencies --no-default-features --edges normal | cut -d' ' -f1)

# The feature `lib` stays light. A crate that compiles C would depend on `cc`.
light=$(dependencies --no-default-features --features lib --edges normal,build)
if [ "$(wc -l <<<"$light")" -gt 15 ] || grep '^cc ' <<<"$light"; then
    echo "The feature lib needs more than 15 crates, or a C compiler:" $light >&2
    exit 1
fi

# Without `std` there is still a vector kernel.
output=$(cargo test --locked --no-default-features --test embedding -- --show-output kernels::)
grep '^compared .* with portable$' <<<"$output"

# An example or a link in the documentation may need a feature by mistake.
cargo build --locked --no-default-features --examples
RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --no-default-features

cargo test --locked --features serde --test embedding serde::
cargo test --locked --features serde --doc EmbeddingManual
