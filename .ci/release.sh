# Sourced by the steps that hold today's code to the last release. It unpacks that commit into the
# folder `$release`, so the clone must have its history.
release_commit=1aef9dd
release=$PWD/target/release-$release_commit
rm -rf "$release"
mkdir -p "$release"
git archive "$release_commit" | tar -x -C "$release"
