"""Many variations of one case, on local processes or on a Dask cluster."""

from .results import Row, Sweep
from .running import sweep

__all__ = ["Row", "Sweep", "sweep"]
