# Sourced by the steps that hold today's code to the last release. It unpacks that commit into the
# folder `$release`, so the clone must have its history. Each step has a copy of its own, since two may
# run at once.
release_commit=1aef9dd
release=$PWD/target/release-$release_commit/$(basename "$0" .sh)
rm -rf "$release"
mkdir -p "$release"
git archive "$release_commit" | tar -x -C "$release"
