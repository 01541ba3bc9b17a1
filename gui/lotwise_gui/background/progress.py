"""Lets the core's file readers and writers report progress to a background job, and be cancelled through it."""

from lotwise.files.tables.choices import Progress
from lotwise_gui.background.runner import BackgroundJob


class CancelledError(Exception):
    """Ends work whose result nobody waits for any longer."""


def progress_of(job: BackgroundJob) -> Progress:
    """Reports whole percents, and ends the work once the job is dropped."""
    reported = -1

    def report(share: float) -> None:
        nonlocal reported
        if job.should_stop():
            raise CancelledError
        if (percent := int(100 * share)) != reported:
            job.report(reported := percent)

    return report
