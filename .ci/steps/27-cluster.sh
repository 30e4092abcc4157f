# The package of the step `python` on a standalone Spark cluster, on Spark Connect and with an S3 server.
# The tests start those on the loopback address.
export PATH=$PWD/target/venv/bin:$PATH
# No client may ask a cloud's metadata service for credentials or a region.
export AWS_EC2_METADATA_DISABLED=true
has_program weed seaweedfs "the tests with an S3 server" || true
has_shared "the real crawls on the cluster" || true

# The servers share the process group of the tests, so they end with this step even if those are killed.
cd bindings/python
set -m
pytest --quiet -rs tests/cluster </dev/null &
trap 'kill -- -$! 2>/dev/null || true' EXIT
wait $!
