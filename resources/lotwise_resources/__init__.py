"""Icons, example projects and help pages."""

from pathlib import Path


def help_folder() -> Path:
    """The manual. A wheel or an installer carries a copy of docs/; a checkout reads it in place."""
    here = Path(__file__).parent
    return here / "help" if (here / "help").is_dir() else here.parents[1] / "docs"
