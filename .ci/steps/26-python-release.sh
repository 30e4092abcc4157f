# Each release's Python tests and manual, against the package and the command that the step `python` built.
source .ci/release.sh

export PATH=$PWD/target/venv/bin:$PATH SIMDCSS_COMMAND=$PWD/target/debug/simdcss
for release in "${releases[@]}"; do
    (cd "$release/bindings/python" && pytest --quiet)
done
