"""Progress bars, shown on a terminal or in a notebook once a task has run for a second."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

DELAY_SECONDS = 1.0

log = logging.getLogger("christol")
"""Says, at level INFO, which method was chosen and why."""


def _someone_watches() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def progress(task: str, total: int | None = None, unit: str = "steps") -> Iterator[Callable[[int], None]]:
    """Yield a function to call with the amount of work done since its last call."""
    watched = _someone_watches()
    started = time.monotonic()
    done = 0
    bar: Any = None

    def advance(amount: int) -> None:
        nonlocal bar, done
        done += amount
        if bar is not None:
            bar.update(amount)
        elif watched and time.monotonic() - started > DELAY_SECONDS:
            from tqdm import tqdm

            bar = tqdm(desc=task, total=total, initial=done, unit=f" {unit}", unit_scale=True, leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
