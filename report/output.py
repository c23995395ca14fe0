"""The folder that `--out` writes."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path

from ..fem.results import Progress, Results
from .document import Documented, to_json
from .files import write_text


@dataclass(frozen=True)
class Saved:
    """The files written, and a warning for anything that had to be left out."""

    files: tuple[Path, ...]
    warnings: tuple[str, ...] = ()


def save(
    result: Results | Documented, folder: str | os.PathLike[str], progress: Progress | None = None
) -> Saved:
    """Write the result of `analyse`, `check`, `size` or `collapse` into `folder`."""
    path = Path(folder) / "results.json"
    write_text(path, json.dumps(to_json(result), indent=1))
    return Saved((path,))
