"""An archive with a desktop file, and a script that adds Lotwise to the user's menu."""

import os
import platform
import shutil
import tarfile
import tempfile
from pathlib import Path

from lotwise_build.bundle import freeze
from lotwise_build.environment import DIST, PACKAGING, VERSION, BuildError, run
from lotwise_build.icons import SOURCE


def build() -> Path:
    bundle = freeze("linux") / "lotwise"
    for extra in (SOURCE, *(PACKAGING / "linux" / name for name in ("install.sh", "lotwise.desktop", "lotwise.xml"))):
        shutil.copy(extra, bundle)
    (bundle / "install.sh").chmod(0o755)
    archive = DIST / f"Lotwise-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(bundle, "lotwise")
    with tempfile.TemporaryDirectory() as home:
        _install_and_test(archive, Path(home))
    return archive


def _install_and_test(archive: Path, home: Path) -> None:
    (unpacked := home / "My programs é").mkdir()
    run("tar", "-xzf", archive, "-C", unpacked)
    run("sh", unpacked / "lotwise" / "install.sh", env={"HOME": str(home), "PATH": os.environ["PATH"]})
    if str(unpacked) not in (home / ".local/share/applications/lotwise.desktop").read_text("utf-8"):
        raise BuildError("the desktop file does not point at the program.")
    screen = {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ}
    without_python = {"HOME": str(home), "PATH": str(home / "nothing"), "LANG": "C.UTF-8", **screen}
    run(home / ".local/bin/lotwise", "--self-test", env=without_python, seconds=600)
