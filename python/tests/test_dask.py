"""A real scheduler and two worker processes on loopback, of which one dies in mid-run."""

import contextlib
import signal
import subprocess
import sys
import time

import distributed
import pytest
from claims import skewed, spoilt_inside

import polycheck

ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard"]


@contextlib.contextmanager
def dask(*arguments):
    process = subprocess.Popen([sys.executable, "-m", "dask", *arguments, *ON_LOOPBACK], stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def worker(client, name):
    address = client.scheduler.address
    return dask("worker", address, "--name", name, "--nthreads=1", "--no-nanny", "--dashboard-address=127.0.0.1:0")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    file = str(tmp_path_factory.mktemp("dask") / "scheduler.json")
    with (
        dask("scheduler", "--port=0", "--dashboard-address=127.0.0.1:0", "--scheduler-file", file),
        distributed.Client(scheduler_file=file, timeout=120) as client,
        worker(client, "survivor"),
    ):
        yield client


def wait_until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def address_of(client, name):
    workers = client.scheduler_info()["workers"].items()
    return next((address for address, worker in workers if worker["name"] == name), None)


@pytest.mark.parametrize(
    ("name", "make", "status"),
    [
        ("true", lambda: polycheck.example("max11"), 0),
        ("false", lambda: spoilt_inside("max11"), 1),
        ("explicit", lambda: skewed(6), 0),
    ],
)
def test_a_worker_is_killed(client, name, make, status):
    polycheck.convert(make(), "claim.yaml")
    command = [sys.executable, "-m", "polycheck", "claim.yaml", "--parts=200", "--proof=claim.log"]
    with worker(client, name) as victim:
        wait_until(lambda: address_of(client, name) and address_of(client, "survivor"))
        with subprocess.Popen([*command, "--scheduler", client.scheduler.address], stderr=subprocess.PIPE) as run:
            assert b"10 of 200 parts done\n" in run.stderr
            # Stopped first, it is sure to die with parts in its hands.
            victim.send_signal(signal.SIGSTOP)
            address = address_of(client, name)
            wait_until(lambda: client.processing().get(address))
            assert run.poll() is None
            victim.kill()
            assert b"200 of 200 parts done" in run.stderr.read()
    assert run.returncode == status
    assert polycheck.replay("claim.log").proved == (status == 0)


def test_a_client_is_an_executor(client):
    for is_true in [True, False]:
        assert polycheck.check(skewed(5, is_true), executor=client, parts=16).proved == is_true
    assert polycheck.solve(n=5, minimize="neurons", effort=0, executor=client).found


def test_a_cancelled_part_frees_its_worker(client):
    with pytest.raises(polycheck.Undecided):
        polycheck.check(polycheck.example("max8"), all_vertices=True, executor=client, parts=1, time_limit=5)
    assert polycheck.check(polycheck.example("max5"), executor=client, time_limit=120)
