"""The settings of a run, with a progress bar on a terminal once the work has lasted a second."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from fishcount.cli.files import undone_afterwards
from fishcount.cli.messages import warn
from fishcount.cli.options import Run
from fishcount.limits.progress import REFRESH_SECONDS, Bar
from fishcount.limits.work import Settings, make_settings


@contextmanager
def running(run: Run, title: str = "Counting") -> Iterator[Settings]:
    """The settings for a block of work. Its warnings, and any bar with this title, go to standard error."""
    settings = make_settings(run.jobs, run.force)._replace(warn=warn)
    if run.quiet or not sys.stderr.isatty():
        yield settings
        return
    bar = _Bar(title)
    bar.start()
    with undone_afterwards(bar.close):
        yield settings._replace(progress=bar.report)


class _Bar(Bar):
    """The bar as rich draws it on a terminal."""

    def draw(self) -> None:
        from rich.progress import BarColumn, Progress, TaskProgressColumn

        from fishcount.cli.consoles import console_on

        with Progress(
            self.title,
            BarColumn(),
            TaskProgressColumn(),
            "{task.description}",
            console=console_on(sys.stderr),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as progress:
            task = progress.add_task("", total=1)
            while not self.closed.is_set():
                progress.update(task, completed=self.done, description=self.remaining(), refresh=True)
                self.closed.wait(REFRESH_SECONDS)
