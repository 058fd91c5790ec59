"""Where a result goes, and in which format. Both are settled before any long work starts."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from fishcount.cli.endings import FORMAT_BY_ENDING, PLOT_FILE_ENDINGS, ending_of, misleading_ending
from fishcount.cli.files import replacing, require_writable
from fishcount.cli.messages import warn
from fishcount.cli.options import Destination
from fishcount.errors import RequestError
from fishcount.text import shell_word

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from rich.console import Console


class Output:
    """Standard output or the --output file, with one of the command's formats chosen, and any pictures."""

    def __init__(self, destination: Destination, formats: Sequence[str]) -> None:
        self.path = None if destination.output == "-" else destination.output
        self.picture_path = destination.plot_file
        self.offset = destination.offset
        self.wants_chart = destination.plot
        for_people = self.path is None and (sys.stdout.isatty() or self.wants_chart)
        by_ending = FORMAT_BY_ENDING.get(ending_of(self.path or ""))
        self.format = destination.format or by_ending or ("table" if for_people else "plain")
        if self.format not in formats:
            raise RequestError(
                f"this command has no format {self.format}; pick one with --format: {', '.join(formats)}"
            )
        self._warning = misleading_ending(self.path or "", formats, destination.has_plot_file)
        if self.picture_path is not None:
            _require_picture(self.picture_path)
            if self.path and os.path.realpath(self.path) == os.path.realpath(self.picture_path):
                raise RequestError("--output and --plot-file name the same file; drop one, or rename it")
        for path in (self.path, self.picture_path):
            if path is not None:
                require_writable(path)

    @contextmanager
    def _stream(self) -> Iterator[TextIO]:
        """The stream for the result. An --output file is replaced only when the block ends well."""
        if self.path is None:
            yield sys.stdout
            return
        with replacing(self.path) as file:
            # With write_through the wrapper keeps no text, which it would flush into an abandoned file.
            text = io.TextIOWrapper(file, encoding="utf-8", newline="\n", write_through=True)
            yield text
            text.detach()
        if self._warning:
            warn(self._warning)

    def write(self, pieces: Iterable[str]) -> None:
        with self._stream() as stream:
            stream.writelines(pieces)
            stream.flush()  # A message on standard error then follows the result.

    @contextmanager
    def console(self) -> Iterator[Console]:
        from fishcount.cli.consoles import console_on

        with self._stream() as stream:
            yield console_on(stream, stored=self.path is not None)

    def chart_console(self) -> Console:
        """Where --plot draws. A chart keeps out of a stream that programs read."""
        from fishcount.cli.consoles import console_on

        return console_on(sys.stdout if self.path or self.format == "table" else sys.stderr)

    def save_figure(self, make: Callable[[], Figure]) -> None:
        """Write the figure to --plot-file, if that was given. `make` is called under our matplotlib style."""
        if self.picture_path:
            from fishcount.formats.pictures.figures import figure_style

            with figure_style(), replacing(self.picture_path) as file:
                make().savefig(file, format=ending_of(self.picture_path)[1:])


def _require_picture(path: str) -> None:
    """Refuse a --plot-file that could not be drawn, for its ending or for want of matplotlib."""
    if ending_of(path) not in PLOT_FILE_ENDINGS:
        raise RequestError("--plot-file takes its format from the ending; end the name in .png, .svg or .pdf")
    # matplotlib fails to load if a notebook has named a backend that is not installed. Files need none.
    os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib.figure  # noqa: F401  # Loaded now, it is counted before the memory is shared out.
    except ImportError:
        python = shell_word(sys.executable)
        raise RequestError(
            "--plot-file needs matplotlib, which is not installed; add it with the tool that installed "
            f"fishcount: `{python} -m pip install matplotlib`, `pipx inject fishcount matplotlib` or "
            f"`uv pip install --python {python} matplotlib`"
        ) from None
