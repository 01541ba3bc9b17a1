"""The licences of the software that Lotwise is built on."""

import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

import lotwise_resources

BUNDLED_NAME = "THIRD-PARTY-NOTICES.txt"

_PREFACE = """\
Lotwise includes the software below, each under its own licence.

Qt, PySide6 and Shiboken are copyright The Qt Company Ltd. and other contributors, and are used unchanged under the
GNU Lesser General Public License, version 3. They are separate shared libraries, in the PySide6 and shiboken6
folders of the installation, and you may replace them with compatible builds of your own. Their source is at
https://download.qt.io/official_releases/ and the components within Qt are listed at
https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def notices() -> str:
    """Returns the licence texts. An installed bundle has them in a file, since it lacks the packages' metadata."""
    bundled = Path(lotwise_resources.__file__).with_name(BUNDLED_NAME)
    return bundled.read_text("utf-8") if bundled.exists() else collect_notices()


def collect_notices(more_licences: Iterable[Path] = ()) -> str:
    required = [line for line in metadata.requires("lotwise") or () if "extra ==" not in line]
    names = sorted([*(re.split(r"[^\w-]", line)[0] for line in required), "shiboken6"], key=str.casefold)
    sections = [_PREFACE, _python(), *map(_package, names)]
    sections += [f"{path.stem}\n\n{path.read_text('utf-8')}" for path in more_licences]
    return f"\n{'=' * 78}\n".join(sections)


def _python() -> str:
    places = (Path(folder, "LICENSE.txt") for folder in (sys.base_prefix, sysconfig.get_path("stdlib")))
    text = next((place.read_text("utf-8", "replace") for place in places if place.exists()), "")
    return f"Python {sys.version.split()[0]}: Python Software Foundation License\n\n{text}"


def _package(name: str) -> str:
    package = metadata.distribution(name)
    licence = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or ["see below"]
    files = [file for file in package.files or () if re.search(r"dist-info/.*(licen|copying|notice)", str(file), re.I)]
    texts = [Path(file.locate()).read_text("utf-8", "replace") for file in files]
    return "\n\n".join([f"{name} {package.version}: {licence[0].splitlines()[0]}", *texts])
