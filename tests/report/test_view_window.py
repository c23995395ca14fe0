"""The real window, on a virtual screen, worked with the keyboard and the mouse."""

import os
import queue
import re
import subprocess
import sys
import threading
import time

import numpy as np
import psutil
import pytest
from ongrade.report.store import write_results
from PIL import ImageGrab

PATIENCE = 120


@pytest.fixture
def screen(program):
    command = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1400x900x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


@pytest.fixture
def viewer(screen, two_panels, tmp_path):
    write_results(tmp_path / "solution.npz", two_panels)
    command = [sys.executable, "-m", "ongrade", "view", tmp_path]
    with psutil.Popen(
        command, env=os.environ | {"DISPLAY": screen}, stdout=subprocess.PIPE, text=True
    ) as process:
        yield process
        if process.poll() is None:
            for each in (*process.children(recursive=True), process):
                each.kill()


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "the window did not answer"
        time.sleep(0.2)
    return found


def test_switching_picking_warping_and_quitting(program, screen, viewer, two_panels):
    def xdotool(*words):
        command = [program("xdotool"), *map(str, words)]
        return subprocess.run(
            command, env=os.environ | {"DISPLAY": screen}, capture_output=True, text=True
        ).stdout

    def showing(title):
        return until(lambda: xdotool("search", "--name", f"^ongrade: {title}$").strip())

    def coloured():
        return np.ptp(np.asarray(ImageGrab.grab((400, 90, 1200, 740), xdisplay=screen)), axis=2) > 8

    def pick(x, y):
        xdotool("mousemove", "--window", window, x, y, "click", 1)
        line = printed.get(timeout=PATIENCE)
        at = [float(value) for value in re.match(r"\((.+?), (.+?)\)", line).groups()]
        return at, float(re.search(r"; w = (\S+) mm", line)[1]) / 1000

    printed = queue.Queue()
    threading.Thread(target=lambda: [printed.put(line) for line in viewer.stdout], daemon=True).start()
    window = showing("stress_bottom, wheel")
    until(lambda: coloured().mean() > 0.5)

    at, w = pick(790, 420)
    assert at == pytest.approx((2.9, 2.0), abs=0.1)
    assert w == pytest.approx(two_panels.combinations["wheel"].fields.sample("w", at)[0], rel=0.01)

    xdotool("key", "Down")
    showing("stress_bottom, night")
    xdotool("key", "Right")
    showing("stress_top, night")
    xdotool("mousemove", "--window", window, 60, 80, "click", 1)
    showing("w, night")

    xdotool("key", "w")
    until(lambda: 0.15 < coloured().mean() < 0.55)
    at, w = pick(680, 470)
    assert w == pytest.approx(two_panels.combinations["night"].fields.sample("w", at)[0], abs=2e-6)

    xdotool("key", "q")
    assert viewer.wait(PATIENCE) == 0
