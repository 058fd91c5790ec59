"""A progress bar, which appears once the work has lasted a second."""

import sys
import threading
import time

DELAY_SECONDS = 1.0
REFRESH_SECONDS = 0.2
BAR_WIDTH = 30


class Bar(threading.Thread):
    """A thread that shows the share of the work that is done, until it is closed."""

    def __init__(self, title: str) -> None:
        super().__init__(daemon=True)
        self.title, self.done = title, 0.0
        self.started = self.reported = time.monotonic()
        self.closed = threading.Event()

    def report(self, done: float) -> None:
        if done < self.done:  # A further computation has begun.
            self.started = self.reported
        self.done, self.reported = done, time.monotonic()

    def close(self) -> None:
        self.closed.set()
        self.join(1)

    def remaining(self) -> str:
        """The time left in words, or "" while too little is done to tell."""
        if self.done < 0.02:
            return ""
        total = (self.reported - self.started) / self.done
        minutes, seconds = divmod(max(round(self.started + total - time.monotonic()), 1), 60)
        return f"about {minutes}:{seconds:02} left"

    def run(self) -> None:
        if not self.closed.wait(DELAY_SECONDS):
            self.draw()

    def draw(self) -> None:
        """Rewrite one line of plain text on standard error. In a notebook, rich would need ipywidgets."""
        while not self.closed.is_set():
            self._write(self.remaining())
            self.closed.wait(REFRESH_SECONDS)
        self._write("", end="\n")

    def _write(self, remaining: str, end: str = "") -> None:
        filled = "#" * int(self.done * BAR_WIDTH)
        sys.stderr.write(f"\r{self.title} [{filled:-<{BAR_WIDTH}}] {self.done:4.0%} {remaining:20}{end}")
        sys.stderr.flush()
