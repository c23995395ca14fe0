"""The process that works out rows: pickled jobs on standard input, lines of JSON on standard output."""

from __future__ import annotations

import json
import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any

READY = b"ongrade is ready\n"


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends this process
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not pass for an answer
    from .tasks import perform

    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs, os.dup(sys.stdin.fileno())), daemon=True).start()
    answers.write(READY)
    while True:
        answers.flush()
        answers.write(json.dumps(perform(jobs.get()), default=float).encode() + b"\n")


def _listen(jobs: queue.SimpleQueue[Any], descriptor: int) -> None:
    """The pipe closes when the parent dies, and that ends this process even in the middle of a job."""
    try:
        with os.fdopen(descriptor, "rb") as pipe:
            while True:
                jobs.put(pickle.load(pipe))
    finally:
        os._exit(0)
