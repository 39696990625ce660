"""An import's progress in a command."""

import time
from typing import IO, Any

from tqdm import tqdm

from channels.imports.progress import ImportStage

QUIET_S = 2  # an import that is over by then shows no progress
_PERCENT_A_LINE = 25


class ConsoleProgress:
    """A bar for each stage on a terminal, and a few plain lines in a log."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream
        self._started = time.monotonic()
        self._stage: ImportStage | None = None
        self._bar: tqdm[Any] | None = None
        self._percent_printed = 0

    def show(self, stage: ImportStage, percent: int) -> None:
        if time.monotonic() - self._started < QUIET_S:
            return
        if stage != self._stage:
            self.close()
            self._stage = stage
            self._percent_printed = 0
        if self._stream.isatty():
            self._move_bar(stage, percent)
        else:
            self._print_line(stage, percent)

    def close(self) -> None:
        """Ends the bar's line, so that what is written next starts on its own."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _move_bar(self, stage: ImportStage, percent: int) -> None:
        if self._bar is None:
            self._bar = tqdm(
                desc=str(stage.label),
                total=100,
                initial=percent,
                file=self._stream,
                bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
            )
        self._bar.update(percent - self._bar.n)

    def _print_line(self, stage: ImportStage, percent: int) -> None:
        step = percent - percent % _PERCENT_A_LINE
        if step > self._percent_printed:
            self._percent_printed = step
            self._stream.write(f"{stage.label}: {step}%\n")
            self._stream.flush()
