"""An NSIS installer for one user. On Linux, the Windows side of the work runs under Wine."""

import os
import shutil
import sys
from pathlib import Path

from lotwise_build import wine
from lotwise_build.bundle import ASSETS, freeze, run_python
from lotwise_build.environment import DIST, PACKAGING, VERSION, BuildError, run

LARGEST_MEGABYTES = 70


def build() -> Path:
    native = sys.platform == "win32"
    python = run_python if native else wine.set_up()
    bundle = freeze("windows", python) / "lotwise"
    installer = DIST / f"Lotwise-{VERSION}-windows-setup.exe"
    sign(*bundle.glob("*.exe"))
    defines = {"VERSION": VERSION, "BUNDLE": bundle, "ASSETS": ASSETS, "OUTPUT": installer}
    # A 32-bit installer runs on every Windows, but does nothing under a Wine without 32-bit support.
    defines["TARGET"] = "x86-unicode" if native else "amd64-unicode"
    flags = [f"-D{name}={value}" for name, value in defines.items()]
    run(_tool("makensis", "NSIS/makensis.exe"), "-V2", *flags, PACKAGING / "windows" / "installer.nsi")
    sign(installer)
    if (megabytes := installer.stat().st_size / 1e6) >= LARGEST_MEGABYTES:
        raise BuildError(f"the installer is {megabytes:.0f} MB; it must stay under {LARGEST_MEGABYTES}.")
    python(PACKAGING / "windows" / "check_installer.py", installer, VERSION)
    return installer


def sign(*files: Path) -> None:
    if certificate := os.environ.get("WINDOWS_CERTIFICATE_FILE"):
        key = ("/f", certificate, "/p", os.environ.get("WINDOWS_CERTIFICATE_PASSWORD", ""))
        server = os.environ.get("WINDOWS_TIMESTAMP_URL")
        stamp = ("/tr", server, "/td", "SHA256") if server else ()
        signtool = _tool("signtool", "Windows Kits/10/bin/*/x64/signtool.exe")
        run(signtool, "sign", "/fd", "SHA256", *key, *stamp, *files, show=False)


def _tool(name: str, usual_place: str) -> str:
    programs = os.environ.get("PROGRAMFILES(X86)")
    return shutil.which(name) or str(max(Path(programs).glob(usual_place) if programs else (), default=name))
