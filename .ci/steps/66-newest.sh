# A user's crate gets the newest dependencies, and not those of our Cargo.lock. It must build with the
# feature `lib` and no C compiler, and with the defaults.
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cargo new --quiet --vcs none "$scratch/user"
cd "$scratch/user"
export CARGO_TARGET_DIR=$checkout/target/newest

# The program in the README.
sed -n '/^```rust$/,/^```$/{/^```/!p}' "$checkout/README.md" >src/main.rs
cargo add --quiet simdcss --path "$checkout" --no-default-features --features lib
CC=false cargo run --quiet | grep -Fx 'color is red'

cargo add --quiet simdcss --path "$checkout" --default-features --features serde
cargo check --quiet
