"""An .app in a drag-to-Applications disk image, for the processor of the Mac that builds it."""

import os
import platform
import tempfile
from pathlib import Path

from lotwise_build.bundle import ASSETS, freeze, run_python
from lotwise_build.environment import DIST, PACKAGING, VERSION, run

SETTINGS = PACKAGING / "macos" / "dmg_settings.py"
_NOTARY = {"--apple-id": "APPLE_ID", "--team-id": "APPLE_TEAM_ID", "--password": "APPLE_APP_PASSWORD"}


def build() -> Path:
    application = freeze("macos") / "Lotwise.app"  # PyInstaller signs it, ad hoc if there is no identity.
    image = DIST / f"Lotwise-{VERSION}-macos-{platform.machine()}.dmg"
    defines = ("-D", f"application={application}", "-D", f"icon={ASSETS / 'lotwise.icns'}")
    run_python("-m", "dmgbuild", "-s", SETTINGS, *defines, "Lotwise", image)
    sign_and_notarise(image)
    with tempfile.TemporaryDirectory() as scratch:
        install_and_test(image, Path(scratch))
    return image


def sign_and_notarise(image: Path) -> None:
    if not (identity := os.environ.get("MACOS_SIGNING_IDENTITY")):
        return
    run("codesign", "--force", "--timestamp", "--sign", identity, image)
    if all(os.environ.get(name) for name in _NOTARY.values()):
        account = [word for flag, name in _NOTARY.items() for word in (flag, os.environ[name])]
        run("xcrun", "notarytool", "submit", image, "--wait", *account, seconds=3600, show=False)
        run("xcrun", "stapler", "staple", image)  # Fails if Apple has not accepted it.


def install_and_test(image: Path, scratch: Path) -> None:
    volume, installed = scratch / "volume", scratch / "Applications" / "Lotwise.app"
    run("hdiutil", "attach", image, "-nobrowse", "-readonly", "-mountpoint", volume)
    try:
        run("ditto", volume / "Lotwise.app", installed)
    finally:
        run("hdiutil", "detach", volume, "-force")
    run("codesign", "--verify", "--deep", "--strict", installed)
    run(installed / "Contents" / "MacOS" / "lotwise", "--self-test", seconds=600)
