"""A recovery copy on disk: an ordinary project, a note of its origin, and a lock held while its window runs."""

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
from lotwise.files.held import patiently
from lotwise.files.leftovers import remove_leftovers


@dataclass(frozen=True)
class Origin:
    title: str = "Untitled"
    path: str | None = None
    digest: str | None = None
    """This is the digest of the file at `path`, as the window last knew it."""


class RecoveryCopy:
    def __init__(self, path: Path) -> None:
        self.path, self._note = path, path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only once its process is gone, however long that has run.

    @classmethod
    def new(cls, folder: Path) -> Self:
        return cls(folder / f"{secrets.token_hex(8)}{project.EXTENSION}")

    @classmethod
    def abandoned(cls, folder: Path) -> Iterator[Self]:
        """Yields the copies whose windows are gone. Each is locked, so that a second window does not offer it."""
        remove_leftovers(folder)
        for path in sorted(folder.glob(f"*{project.EXTENSION}")):
            if (copy := cls(path))._take_over():
                if path.exists():
                    yield copy
                else:  # Its window has saved or closed since the folder was listed.
                    copy.release()

    def _take_over(self) -> bool:
        """Takes the copy's lock. Returns False if a window still has it.

        Qt judges that by the lock file's text, which a power cut can leave empty or wrong. The system knows better:
        it lets the file be removed only if no process holds it.
        """
        lock = self._lock
        if lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0)):
            return True
        return lock.error() != QLockFile.LockError.LockFailedError  # A full disk has no room for a new lock.

    def write(self, snapshot: project.Project, origin: Origin) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_atomically(self._note, json.dumps(asdict(origin)).encode())
        project.save(snapshot, self.path)

    def origin(self) -> Origin:
        try:
            origin = Origin(**json.loads(patiently(self._note.read_bytes)))
        except (OSError, ValueError, TypeError):
            return Origin()
        is_text = isinstance(origin.title, str) and isinstance(origin.path, str | None)
        return origin if is_text else Origin()

    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def remove(self) -> None:
        for path in (self.path, self._note):
            with contextlib.suppress(OSError):
                patiently(path.unlink)
        self.release()

    def release(self) -> None:
        self._lock.unlock()
