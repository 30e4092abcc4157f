"""Starts the servers of the tests in this folder. Each listens on the loopback address alone."""

import contextlib
import json
import os
import socket
import subprocess
import sysconfig
import time
import venv
from pathlib import Path

from conftest import HOME

LOOPBACK = "127.0.0.1"
# Spark speculates only on another host, so the two workers have two addresses.
WORKERS = ["127.0.0.2", "127.0.0.3"]
KEY, SECRET = "made-up-key", "made-up-secret"
# The longest wait for a server on a busy machine, in seconds.
PATIENCE = 240


def free_ports(count):
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server((LOOPBACK, 0))) for _ in range(count)]
        return [it.getsockname()[1] for it in held]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


@contextlib.contextmanager
def server(arguments, log, is_ready, **variables):
    """Runs a program in the folder of its `log`, and waits until it `is_ready`."""
    # An executor must find the package only where the tests have sent it.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with log.open("w") as file:
        process = subprocess.Popen(
            list(map(str, arguments)),
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
            cwd=log.parent,
            env=environment | variables,
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not is_ready():
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()[-4000:]
            time.sleep(0.2)
        yield
    finally:
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
        process.wait()


def python_without_simdcss(folder):
    """An interpreter with all installed packages but ours, as the machines of a cluster have."""
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    for package in Path(sysconfig.get_path("purelib")).iterdir():
        if not package.name.startswith("simdcss"):
            (packages / package.name).symlink_to(package)
    return folder / "bin/python"


@contextlib.contextmanager
def standalone_cluster(folder):
    """A master and two workers of one core each. Gives the master's URL."""
    (port,) = free_ports(1)
    url, launcher = f"spark://{LOOPBACK}:{port}", HOME / "bin/spark-class"
    daemon = {"SPARK_DAEMON_MEMORY": "256m", "SPARK_LOCAL_DIRS": str(folder)}
    with contextlib.ExitStack() as stack:
        master = ["org.apache.spark.deploy.master.Master", "-h", LOOPBACK, "-p", port]
        call, log = [launcher, *master, "--webui-port", 0], folder / "master.log"
        without_rest = {"SPARK_MASTER_OPTS": "-Dspark.master.rest.enabled=false"}
        stack.enter_context(server(call, log, lambda: listens(port), **daemon, **without_rest))
        for host in WORKERS:
            worker = ["org.apache.spark.deploy.worker.Worker", "-c", 1, "-m", "1g", "-h", host]
            call = [launcher, *worker, "--webui-port", 0, "-d", folder / host, url]
            own = {"SPARK_LOCAL_IP": host, "SPARK_LOCAL_HOSTNAME": host}
            # A driver waits for its executors by itself.
            stack.enter_context(server(call, folder / f"{host}.log", lambda: True, **daemon, **own))
        yield url


@contextlib.contextmanager
def connect_server(folder, master, settings):
    """Spark Connect as an application of the cluster at `master`. Gives its URL."""
    (port,) = free_ports(1)
    binding = {"address": LOOPBACK, "port": port}
    settings = settings | {f"spark.connect.grpc.binding.{key}": it for key, it in binding.items()}
    call = [HOME / "bin/spark-submit", "--master", master]
    call += [f"--conf={key}={value}" for key, value in settings.items()]
    call += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    with server(call, folder / "connect.log", lambda: listens(port)):
        yield f"sc://{LOOPBACK}:{port}"


@contextlib.contextmanager
def s3_server(folder):
    """SeaweedFS, which accepts only `KEY` and `SECRET`. Gives its host and port."""
    parts = ["s3", "master", "volume", "filer"]
    flags = [f"-{part}.port{kind}" for part in parts for kind in ["", ".grpc"]]
    ports = dict(zip(flags, free_ports(len(flags)), strict=True))
    credentials = [{"accessKey": KEY, "secretKey": SECRET}]
    user = {"name": "tests", "credentials": credentials, "actions": ["Admin", "Read", "Write"]}
    (folder / "s3.json").write_text(json.dumps({"identities": [user]}))
    call = ["weed", "server", "-s3", "-s3.config=s3.json", "-s3.port.iceberg=0", f"-dir={folder}"]
    call += [f"-ip={LOOPBACK}", f"-ip.bind={LOOPBACK}", "-master.telemetry=false"]
    call += ["-master.volumeSizeLimitMB=64", "-volume.max=50", "-volume.minFreeSpace=0"]
    call += ["-volume.preStopSeconds=0", *(f"{flag}={port}" for flag, port in ports.items())]
    with server(call, folder / "s3.log", lambda: listens(ports["-s3.port"])):
        yield f"{LOOPBACK}:{ports['-s3.port']}"
