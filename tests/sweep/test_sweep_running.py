"""Sweeps on local processes: the answers, failures, and going on after an interruption."""

import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace

import ongrade
import psutil
import pytest
from ongrade.design.sweep import jobs, processes, tasks
from ongrade.design.sweep.variations import variations

# A worker that solves nothing: the case's title says what it does. It logs each title that it is given.
STAND_IN = """
import os, sys, time, warnings
from pathlib import Path
from ongrade.design.sweep import tasks, worker

def act(case, compare):
    log = Path(sys.argv[1])
    with log.open("a") as file:
        print(case.title, file=file)
    print("a library's chatter", flush=True)
    if case.title == "dies" or (case.title == "dies once" and log.read_text().count("dies once") == 1):
        os._exit(7)
    if case.title == "raises":
        raise KeyError("oops")
    if case.title == "warns":
        warnings.warn("overflow", RuntimeWarning)
    if case.title == "hangs":
        time.sleep(600)
    return {"values": {"title": case.title, "threads": os.environ["ONGRADE_THREADS"]}}

tasks.TASKS["run"] = act
worker.serve()
"""


@pytest.fixture
def worked(tmp_path, monkeypatch):
    """Puts the stand-in to work, and gives the titles that it has been asked for."""
    log = tmp_path / "log"
    log.touch()
    monkeypatch.setattr(processes, "COMMAND", [sys.executable, "-c", STAND_IN, str(log)])
    return lambda: log.read_text().splitlines()


def workers_of(process):
    return [child for child in process.children() if "serve()" in " ".join(child.cmdline())]


def test_rows_hold_the_known_answers_from_a_script_with_no_guard_beside_its_own_mesh_py(floor):
    for name in ("mesh", "worker"):
        (floor.parent / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    (floor.parent / "study.py").write_text(
        "import json, ongrade\n"
        "vary = {'load[store].pressure': ['20 kPa', '-30 kPa'], 'slab.thickness': '100, -1, 300 mm'}\n"
        "print(json.dumps(ongrade.to_json(ongrade.sweep('floor.toml', vary, workers=2, journal='rows'))))\n"
    )
    done = subprocess.run([sys.executable, "study.py"], cwd=floor.parent, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    rows = json.loads(done.stdout)["rows"]
    statuses = ["done", "bad input", "done", "no solution", "bad input", "no solution"]
    assert [row["status"] for row in rows] == statuses
    for row in rows[0], rows[2]:
        settlement = (row["inputs"]["load[store].pressure"] + 25e3 * row["inputs"]["slab.thickness"]) / 50e6
        assert row["values"]["w_max"] == pytest.approx(settlement, rel=1e-6)
        assert row["combinations"]["store"]["probes"]["middle"]["w"] == pytest.approx(settlement, rel=1e-6)
    assert "slab.thickness" in rows[1]["reason"]
    assert "uplift" in rows[3]["reason"]


def test_a_variation_that_kills_its_process_costs_only_its_own_row(floor, worked, monkeypatch):
    monkeypatch.setenv("ONGRADE_THREADS", "8")
    vary = {"title": "a, dies, dies once, raises, warns"}
    result = ongrade.sweep(floor, vary, workers=1)
    assert [row.status for row in result.rows] == ["done", "crashed", "done", "crashed", "done"]
    assert "exit status 7" in result.rows[1].reason
    assert result.rows[3].reason == "KeyError: 'oops'"
    assert result.rows[0].values["threads"] == "1"
    assert result.warnings == ("no result in rows 2, 4, of 5", "row 5: overflow")

    before = len(worked())
    assert ongrade.sweep(floor, vary, workers=1).warnings == result.warnings
    assert set(worked()[before:]) == {"dies", "raises"}


def test_an_interrupted_sweep_goes_on_from_its_finished_rows(floor, worked, journals):
    def interrupt(message):
        if message.startswith("2 of"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ongrade.sweep(floor, {"title": "a, b, hangs"}, workers=1, progress=interrupt)
    assert not workers_of(psutil.Process())
    (journal,) = journals.iterdir()
    with journal.open("a") as file:
        file.write('{"job": "cut sho')

    result = ongrade.sweep(floor, {"title": "a, b, c"}, workers=1)
    assert [row.values["title"] for row in result.rows] == ["a", "b", "c"]
    assert (result.reused, worked().count("a"), worked().count("b")) == (2, 1, 1)
    assert not journal.exists()


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_a_command_that_is_stopped_keeps_its_rows_and_leaves_no_process(floor, worked, how):
    journal = floor.parent / "sweep-journal.jsonl"
    arguments = ["sweep", str(floor), "--vary", "title=a, hangs", "--workers=1", "--out", str(floor.parent)]
    script = (
        "import signal; from ongrade.cli import main; from ongrade.design.sweep import processes\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"processes.COMMAND = {processes.COMMAND!r}\nraise SystemExit(main({arguments!r}))"
    )
    with psutil.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as command:
        while command.poll() is None and not ("hangs" in worked() and journal.read_text()):
            time.sleep(0.05)
        (worker,) = workers_of(command)
        command.send_signal(getattr(signal, how))
        said = command.communicate()[1]
    assert "Traceback" not in said
    assert ("go on from the finished rows" in said) == (how == "SIGINT")
    assert len(journal.read_text().splitlines()) == 1
    for _ in range(600):
        try:
            if worker.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.1)
    worker.kill()
    pytest.fail("the worker outlived the command")


def test_rows_are_not_reused_once_anything_behind_them_changes(floor_with_legs, worked, monkeypatch):
    floor, legs = floor_with_legs

    def reused():
        return ongrade.sweep(floor, {"title": ["a"]}, journal=floor.parent / "rows").reused

    assert (reused(), reused()) == (0, 1)
    legs.write_text(legs.read_text().replace("90", "91"))
    assert reused() == 0
    floor.write_text(floor.read_text().replace("200 mm", "201 mm"))
    assert reused() == 0
    monkeypatch.setattr(jobs, "_program", lambda: "other source")
    assert reused() == 0
    (job,) = variations(floor, {"title": ["a"]}, "run")[1]
    for change in ({"version": "0"}, {"task": "check"}, {"compare": False}):
        assert replace(job, **change).digest != job.digest
    assert "not 0" in tasks.perform(replace(job, version="0"))["reason"]


def test_a_failed_row_keeps_its_warnings_and_names_its_own_files(floor_with_legs):
    floor, legs = floor_with_legs
    legs.with_name("bad.csv").write_text("x (m),y (m)\n1,oops\n")
    vary = {"load[2].file": [str(legs), "../bad.csv", "none.csv"], "ground.k": ["50 N/mm3"]}
    vary["load[1].pressure"] = ["-99 kPa"]
    lifted, unread, missing = map(tasks.perform, variations(floor, vary, "run")[1])
    assert lifted["status"] == "no solution"
    assert any(warning.startswith("ground.k") for warning in lifted["warnings"])
    assert "bad.csv" in unread["reason"]
    assert "ongrade-" not in unread["reason"]
    assert missing["reason"] == "none.csv: no such file"


def test_a_worker_that_cannot_start_stops_the_sweep_with_the_cause(floor, monkeypatch):
    monkeypatch.setattr(processes, "COMMAND", [sys.executable, "-c", "import no_ongrade_here"])
    with pytest.raises(ongrade.InputError, match="cannot start.*no_ongrade_here"):
        ongrade.sweep(floor, {"title": "a, b"})


def test_another_file_is_not_taken_for_a_journal(floor):
    before = floor.read_text()
    with pytest.raises(ongrade.InputError, match="not the journal"):
        ongrade.sweep(floor, {"title": "a, b"}, journal=floor)
    assert floor.read_text() == before
