# The one PyInstaller spec. Run it through build.py, which draws the icons first.

import os
import sys
from pathlib import Path

import highspy
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from lotwise.version import __version__
from lotwise_gui.dialogs.notices import BUNDLED_NAME, collect_notices

sys.path.insert(0, SPECPATH)
from lotwise_build.contents import EXCLUDED_MODULES, INFO_PLIST, is_needed, version_resource

HERE = Path(SPECPATH)
ASSETS = HERE.parent / "build" / "assets"
WINDOWS, MACOS = sys.platform == "win32", sys.platform == "darwin"

notices = ASSETS / BUNDLED_NAME
notices.write_text(collect_notices(sorted(ASSETS.glob("*GPL*.txt"))), encoding="utf-8")

# PyInstaller misses the DLLs beside highspy, and the application would then crash on its first MILP.
highs_libraries = Path(highspy.__file__).parents[1].glob("highspy.libs/*.dll")

analysis = Analysis(
    [str(HERE / "entry.py")],
    binaries=[(str(library), "highspy.libs") for library in highs_libraries],
    datas=[*collect_data_files("lotwise_resources"), (str(notices), "lotwise_resources")],
    hiddenimports=[name for package in ("lotwise", "lotwise_gui", "lotwise_resources") for name in collect_submodules(package)],
    excludes=EXCLUDED_MODULES,
)
binaries = [entry for entry in analysis.binaries if is_needed(entry[0])]
datas = [entry for entry in analysis.datas if is_needed(entry[0])]
modules = PYZ(analysis.pure)


def program(name, *, console):
    return EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        contents_directory="lotwise-files",
        icon=str(ASSETS / "lotwise.ico") if WINDOWS else None,
        version=version_resource(__version__, name) if WINDOWS else None,
        codesign_identity=os.environ.get("MACOS_SIGNING_IDENTITY") or None,
    )


# A Windows program has a console or has none, so the command and the window are two.
programs = [program("lotwise", console=not MACOS)]
if WINDOWS:
    programs.append(program("lotwise-window", console=False))
folder = COLLECT(*programs, binaries, datas, name="lotwise", upx=False)

if MACOS:
    BUNDLE(
        folder,
        name="Lotwise.app",
        icon=str(ASSETS / "lotwise.icns"),
        bundle_identifier=INFO_PLIST["CFBundleIdentifier"],
        version=__version__,
        info_plist={**INFO_PLIST, "CFBundleVersion": __version__},
    )
