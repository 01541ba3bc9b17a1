"""The projects that were last opened or saved, newest first."""

import json
from pathlib import Path

from lotwise_gui.settings import settings

MOST = 8


def recent_files() -> list[Path]:
    try:
        return [Path(name) for name in json.loads(str(settings().value("files/recent", "[]")))]
    except (ValueError, TypeError):
        return []


def remember(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)])


def forget(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def _store(paths: list[Path]) -> None:
    settings().setValue("files/recent", json.dumps([str(path) for path in paths[:MOST]]))
