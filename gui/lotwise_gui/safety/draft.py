"""A recovery copy on disk: an ordinary project, a note of where it belongs, and a lock that shows its window lives."""

import contextlib
import json
import secrets
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from PySide6.QtCore import QLockFile

from lotwise.files import project
from lotwise.files.atomic import write_atomically


@dataclass(frozen=True)
class Origin:
    title: str = "Untitled"
    path: str | None = None
    digest: str | None = None
    """Of the file at `path`, as the window last knew it."""


class Draft:
    def __init__(self, path: Path) -> None:
        self.path, self._note = path, path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only once its process is gone, however long that has run.

    @classmethod
    def new(cls, folder: Path) -> Self:
        return cls(folder / f"{secrets.token_hex(8)}{project.EXTENSION}")

    @classmethod
    def abandoned(cls, folder: Path) -> Iterator[Self]:
        """Those of windows that are gone. Each comes locked, so that a second window does not offer it too."""
        for path in sorted(folder.glob(f"*{project.EXTENSION}")):
            if (draft := cls(path))._lock.tryLock(0):
                yield draft

    def write(self, snapshot: project.Project, origin: Origin) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_atomically(self._note, json.dumps(asdict(origin)).encode())
        project.save(snapshot, self.path)

    def origin(self) -> Origin:
        try:
            return Origin(**json.loads(self._note.read_bytes()))
        except (OSError, ValueError, TypeError):
            return Origin()

    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def remove(self) -> None:
        for path in (self.path, self._note, *self.path.parent.glob(f".{self.path.stem}.*.tmp")):
            with contextlib.suppress(OSError):
                path.unlink()
        self.release()

    def release(self) -> None:
        self._lock.unlock()
