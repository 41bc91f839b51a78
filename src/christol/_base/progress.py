"""Progress bars, shown on a terminal or in a notebook once a task has run for a second.

Nested tasks share one line, the outermost first, because a notebook cannot move the cursor up.
"""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field

DELAY_SECONDS = 1.0
REDRAW_SECONDS = 0.2
DEFAULT_COLUMNS = 80
LARGEST_TOTAL = 10**18
"""A task with a larger total is shown without one."""

_BAR = "{desc} {percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} {unit} [{elapsed}<{remaining}]"
_COUNTER = "{desc}: {n_fmt} {unit} [{elapsed}]"

log = logging.getLogger("christol")
"""Says, at level INFO, which method was chosen and why."""

_silent: ContextVar[bool] = ContextVar("silent", default=False)


@dataclass(eq=False)
class _Task:
    name: str
    total: int | None
    unit: str
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def meter(self, now: float, columns: int | None, layout: str) -> str:
        from tqdm import tqdm

        text: str = tqdm.format_meter(
            min(self.done, self.total or LARGEST_TOTAL),
            self.total,
            now - self.started,
            ncols=columns,
            prefix=self.name,
            ascii="utf" not in str(getattr(sys.stderr, "encoding", "")).lower(),
            unit=self.unit,
            unit_scale=(self.total or self.done) >= 10**4,
            bar_format=layout,
        )
        return text


class _Line:
    """The last line of standard error, and the tasks that it shows."""

    def __init__(self) -> None:
        self.tasks: list[_Task] = []
        self.due = 0.0
        self._width = 0

    def draw(self) -> None:
        now = time.monotonic()
        self.due = now + REDRAW_SECONDS
        if not (shown := [task for task in self.tasks if now - task.started >= DELAY_SECONDS]):
            return
        *outer, inner = shown
        columns = max(_columns() - 3, 1)  # room for the echo of Ctrl-C
        head = "".join(
            task.meter(now, None, "{desc} {n_fmt}/{total_fmt} > " if task.total else "{desc} {n_fmt} > ")
            for task in outer
        )[: columns // 2]
        text = (head + inner.meter(now, columns - len(head), _BAR if inner.total else _COUNTER))[:columns]
        self._write("\r" + text.ljust(min(self._width, columns)))
        self._width = len(text)

    def clear(self) -> None:
        if self._width:
            self._write("\r" + " " * min(self._width, _columns() - 1) + "\r")
            self._width = 0

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # a terminal that has gone must not end the job
            print(text, end="", file=sys.stderr, flush=True)


def _columns() -> int:
    with suppress(OSError, ValueError):
        return os.get_terminal_size(sys.stderr.fileno()).columns or DEFAULT_COLUMNS
    return DEFAULT_COLUMNS


def _someone_watches() -> bool:
    processes = sys.modules.get("multiprocessing")
    if _silent.get() or sys.stderr is None or (processes and processes.parent_process()):
        return False
    return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()


def clear_progress(_record: object = None) -> bool:
    """Erase the bar, to make room for a message. It returns at the next step. This is also a filter of `log`."""
    _line.clear()
    return True


_line = _Line()
log.addFilter(clear_progress)


@contextmanager
def no_progress() -> Iterator[None]:
    """Show no bar for the tasks that start inside a `with` block."""
    token = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(token)


@contextmanager
def progress(task: str, total: int | None = None, unit: str = "steps") -> Iterator[Callable[[int], None]]:
    """Yield a function to call with the amount of work done since its last call."""
    if not _someone_watches():
        yield lambda amount: None
        return
    entry = _Task(task, int(total) if total and total <= LARGEST_TOTAL else None, unit)

    def advance(amount: int) -> None:
        entry.done += int(amount)
        if time.monotonic() >= _line.due:
            _line.draw()

    _line.tasks.append(entry)
    try:
        yield advance
    finally:
        _line.tasks.remove(entry)
        if not _line.tasks:
            _line.clear()
        elif time.monotonic() >= _line.due:
            _line.draw()
