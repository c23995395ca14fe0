"""SciPy's BLAS and LAPACK, callable from cached kernels.

The routines are linked by name rather than by address, which is what lets numba cache their callers.
Every argument is a pointer, as in Fortran.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address
from threadpoolctl import ThreadpoolController


def _routine(library: str, name: str, arguments: int) -> Any:
    binding.add_symbol(f"ongrade_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"ongrade_{name}", types.void(*[types.intp] * arguments))


dpotrf = _routine("lapack", "dpotrf", 5)
dtrsm = _routine("blas", "dtrsm", 11)
dsyrk = _routine("blas", "dsyrk", 10)
dgemm = _routine("blas", "dgemm", 13)

_lock = threading.Lock()
_users: list[Any] = []
_controller = cache(ThreadpoolController)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread while any analysis runs: the fronts are small, and run side by side."""
    with _lock:
        _users.append(_users[0] if _users else _controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            limit = _users.pop()
            if not _users:
                limit.restore_original_limits()
