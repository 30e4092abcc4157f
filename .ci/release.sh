# Sourced by the steps that hold today's code to the releases. It unpacks each released commit into a
# folder, and lists those in the array `releases`, so the clone must have its history. Each step has
# copies of its own, since two may run at once.
releases=()
for commit in 1aef9dd 4f445d1; do
    release=$PWD/target/release-$commit/$(basename "$0" .sh)
    rm -rf "$release"
    mkdir -p "$release"
    git archive "$commit" | tar -x -C "$release"
    releases+=("$release")
done
