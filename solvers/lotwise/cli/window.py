"""The command line's only door to Qt, opened no sooner than it is needed."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lotwise.files.reports.report import Report


def open_window(path: Path | None) -> int:
    from lotwise_gui.app import run

    return run(path)


def self_test() -> int:
    from lotwise_gui.self_test import run

    return run()


def draw_report(report: "Report", paper: str) -> bytes:
    from lotwise_gui.exchange.offscreen import report_pdf

    return report_pdf(report, paper)


def draw_chart(report: "Report", item: int | None, kind: str) -> bytes:
    """An item's plan, or without one the costs, as "png" or "svg"."""
    from lotwise_gui.exchange.offscreen import chart_picture

    return chart_picture(report, item, kind)
