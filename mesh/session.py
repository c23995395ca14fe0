"""A gmsh model that leaves the process as it was found."""

from __future__ import annotations

import ctypes
import locale
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ..model.errors import InputError

_GMSH = threading.Lock()  # gmsh holds process-wide state
_MISSING_LIBRARY = (
    "gmsh cannot load a system library ({}). On Debian or Ubuntu: "
    "apt install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1"
)


def require_gmsh() -> Any:
    """The gmsh module, or an error that names the system packages which it lacks."""
    try:
        import gmsh
    except OSError as error:
        raise InputError(_MISSING_LIBRARY.format(error)) from error
    return gmsh


@contextmanager
def gmsh_model(options: dict[str, float]) -> Iterator[Any]:
    """An empty model, with the options set. A gmsh session of the caller's own carries on afterwards."""
    gmsh = require_gmsh()
    with _GMSH, ExitStack() as undo:
        if gmsh.isInitialized():
            for name in options:
                undo.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))
            undo.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            with _process_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
            undo.callback(gmsh.finalize)
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("ongrade")
        undo.callback(gmsh.model.remove)
        yield gmsh.model


@contextmanager
def _process_kept() -> Iterator[None]:
    """Each start of gmsh changes the locale, two search paths, the stack limit and SIGPIPE."""
    with ExitStack() as undo:
        undo.callback(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
        for name in ("PATH", "PYTHONPATH"):
            if name in os.environ:
                undo.callback(os.putenv, name, os.environ[name])
            else:
                undo.callback(os.unsetenv, name)
        if sys.platform != "win32":
            import resource

            undo.callback(
                resource.setrlimit, resource.RLIMIT_STACK, resource.getrlimit(resource.RLIMIT_STACK)
            )
            # signal.signal works only on the main thread; the C functions behind it work on any.
            get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
            put = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
            undo.callback(put(("PyOS_setsig", ctypes.pythonapi)), signal.SIGPIPE, get(signal.SIGPIPE))
        yield
