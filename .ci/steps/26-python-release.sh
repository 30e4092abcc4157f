# Each release's Python tests and manual, against the package and the command that the step `python` built.
source .ci/release.sh

export PATH=$PWD/target/venv/bin:$PATH SIMDCSS_COMMAND=$PWD/target/debug/simdcss
# These check the interface. Large input is left to the step `python`, which has the same tests of it.
unset SIMDCSS_SHARED
large=tests/test_spark.py::TestHelpers::test_fewer_than_10_000_rows_can_hold_more_than_2_gib
for release in "${releases[@]}"; do
    # Spark is slow to start, and the latest release has all of the earlier ones' tests for it.
    omitted=(--ignore tests/test_spark.py)
    [ "$release" != "${releases[-1]}" ] || omitted=(--deselect "$large")
    (cd "$release/bindings/python" && pytest --quiet "${omitted[@]}")
done
