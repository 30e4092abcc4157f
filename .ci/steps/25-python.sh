# The Python package, installed as a user would: lints, types, stubs, tests and Spark.
# The command's SARIF is validated here too, as that needs Python.
command -v java >/dev/null || need openjdk-17-jre-headless
command -v npm >/dev/null || need npm
python3 -c 'import ensurepip' 2>/dev/null || need python3-venv

venv=$PWD/target/venv
python3 -m venv "$venv"
export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
# A wheel that PyPI would take. Nothing here is timed, so a debug build does. It shares most dependencies
# with the step `test`, and runs the debug assertions.
rm -rf target/wheels
pip wheel --quiet --no-deps --wheel-dir target/wheels \
    --config-settings maturin.build-args='--compatibility pypi --profile dev' ./bindings/python
wheel=$(ls target/wheels/simdcss-*-abi3-manylinux*.whl)
# pip would keep the build of an earlier run, which has the same version.
pip uninstall --quiet --yes simdcss 2>/dev/null
# The tools are pinned, since a new release of one brings new complaints.
pip install --quiet --no-compile "${wheel}[spark,dev]" \
    'pyspark==4.1.*' 'mypy==2.5.*' 'ruff==0.17.*' 'jsonschema==4.*'

ruff check
ruff format --check

# The tests compare with the command. Built in this way, it is the one that the step `test` has left.
cargo test --locked --no-run --test command
bash -euo pipefail .ci/sarif.sh
cd bindings/python
mypy
python -m mypy.stubtest --mypy-config-file pyproject.toml simdcss._native
has_shared "the Python tests on the corpus and on real crawls" || true
pytest --quiet -rs
