"""A real Dask scheduler and two workers, on loopback, each in a folder of its own."""

import json
import socket
import subprocess
import sys
import time

import ongrade
import psutil
import pytest
from ongrade.design.sweep import pools

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, its process, and those of the workers."""
    started = []

    def start(name, *arguments):
        (folder := tmp_path / name).mkdir()
        with (folder / "log").open("w") as log:
            command = [sys.executable, "-m", *arguments, *LOOPBACK]
            started.append(psutil.Popen(command, cwd=folder, stdout=log, stderr=subprocess.STDOUT))

    try:
        notice, address = tmp_path / "scheduler.json", None
        start("scheduler", "distributed.cli.dask_scheduler", "--port", "0", "--scheduler-file", notice)
        while address is None:
            assert started[0].poll() is None, (tmp_path / "scheduler" / "log").read_text()
            try:
                address = json.loads(notice.read_text())["address"]
            except (OSError, ValueError):
                time.sleep(0.05)
        for name in ("first", "second"):
            start(name, "distributed.cli.dask_worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[0], started[1:]
    finally:
        for process in started:
            if process.poll() is None:
                process.kill()
            process.wait()


def test_files_travel_and_rows_survive_a_lost_worker_and_a_lost_scheduler(
    cluster, floor_with_legs, monkeypatch
):
    address, scheduler, workers = cluster
    floor, legs = floor_with_legs
    table, journal = legs.read_text(), floor.parent / "rows"
    at_work = []

    def lose_a_worker(message):
        legs.unlink(missing_ok=True)  # no worker can have read it yet
        if message.startswith("2 of") and not at_work:
            at_work.extend(len(worker.children()) for worker in workers)
            workers[0].kill()

    vary = {"ground.k": "10..80 MPa/m step 10"}
    result = ongrade.sweep(floor, vary, scheduler=address, journal=journal, progress=lose_a_worker)
    assert at_work == [1, 1]
    settlements = [(20e3 + 10e3 + 5e3) / (10e6 * n) for n in range(1, 9)]
    assert [row.values["w_max"] for row in result.rows] == pytest.approx(settlements, rel=1e-6)
    assert len(journal.read_text().splitlines()) == 8
    assert not workers[1].children()

    legs.write_text(table)
    with monkeypatch.context() as patch, distributed.Client(address, set_as_default=False) as client:
        patch.setattr(pools, "VERSION", "0")
        with pytest.raises(
            ongrade.InputError, match="install ongrade 0 on the scheduler and on every worker"
        ):
            ongrade.sweep(floor, vary, scheduler=client)
        assert client.status == "running"

    def lose_the_scheduler(message):
        if message.startswith("9 of") and scheduler.poll() is None:
            scheduler.kill()

    monkeypatch.setattr(pools, "CONNECT_SECONDS", 3)
    more = {"ground.k": "10..200 MPa/m step 10"}
    with pytest.raises(ongrade.InputError, match="lost the Dask scheduler"):
        ongrade.sweep(floor, more, scheduler=address, journal=journal, progress=lose_the_scheduler)
    again = ongrade.sweep(floor, {"ground.k": "10..90 MPa/m step 10"}, workers=1, journal=journal)
    assert again.reused >= 8
    assert again.rows[:8] == result.rows


def test_a_scheduler_that_cannot_be_reached(floor, monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ongrade.InputError, match=f"cannot reach a Dask scheduler at {address}"):
            ongrade.sweep(floor, {"title": "a, b"}, scheduler=address)


def test_without_dask_the_message_names_the_extra(floor, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ongrade.InputError, match='"dask" extra'):
        ongrade.sweep(floor, {"title": "a, b"}, scheduler="never used")
