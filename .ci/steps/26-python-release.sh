# Each release's Python tests and manual, against the package and the command that the step `python` built.
source .ci/release.sh

export PATH=$PWD/target/venv/bin:$PATH SIMDCSS_COMMAND=$PWD/target/debug/simdcss
# These check the interface. The step `python` has the same tests on the corpus, and also the two
# slow ones that are left out here: of 2 GiB of rows, and of the example under spark-submit.
unset SIMDCSS_SHARED
for release in "${releases[@]}"; do
    # Spark is slow to start, and the latest release has all of the earlier ones' tests for it.
    omitted=(--ignore tests/test_spark.py)
    [ "$release" != "${releases[-1]}" ] || omitted=(-k 'not 2_gib and not spark_submit')
    (cd "$release/bindings/python" && pytest --quiet "${omitted[@]}")
done
