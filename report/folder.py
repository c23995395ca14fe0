"""An output folder that holds one run's files, and loses none of the user's."""

from __future__ import annotations

import hashlib
import itertools
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .files import replacing, write_text

LEDGER = ".ongrade-files.json"


class Folder:
    """A ledger in the folder holds a digest of each file written: only a file that matches it is ours."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.written: dict[str, str] = {}
        self.warnings: list[str] = []

    @contextmanager
    def writing(self, name: str) -> Iterator[Path]:
        """A scratch path for the file `name`. Once the first is complete, the earlier run's files go."""
        target = self.path / name
        if target.is_symlink() or target.is_dir():
            self._move_aside(target)
        with replacing(target) as scratch:
            yield scratch
            if not self.written:
                self._clear()
            if target.exists():
                self._move_aside(target)
            self.written[name] = _digest(scratch)
            write_text(self.path / LEDGER, json.dumps(self.written, indent=1))

    def _clear(self) -> None:
        try:
            ledger = dict(json.loads((self.path / LEDGER).read_bytes()))
        except (OSError, ValueError, TypeError):
            return
        for path in sorted(self.path.iterdir()):
            if path.name in ledger and path.is_file() and not path.is_symlink():
                if _digest(path) == ledger[path.name]:
                    path.unlink()
                else:
                    self._move_aside(path)

    def _move_aside(self, path: Path) -> None:
        spares = (path.with_stem(f"{path.stem}.kept-{number}") for number in itertools.count(1))
        spare = next(spare for spare in spares if not os.path.lexists(spare))
        path.rename(spare)
        self.warnings.append(f"{path} was not as ongrade had written it, so it is kept as {spare.name}")


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
