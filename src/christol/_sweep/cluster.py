"""The workers of a Dask cluster."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from .._base.errors import InputError, excerpt
from .._base.extras import require_extra
from .schedule import Submit
from .task import Outcome, Task

CONNECTION_SECONDS = 10


@contextmanager
def cluster_workers(address: str) -> Iterator[tuple[Submit, int]]:
    """A connection to the scheduler at this address, and the number of threads that its workers have now."""
    require_extra("cluster", "distributed", "a sweep on a cluster")
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"the scheduler is an address such as tcp://HOST:8786, not {excerpt(address)}")
    from distributed import Client

    # Dask logs a lost connection with tracebacks; the sweep reports it in one line.
    levels = {
        logger: logger.level for logger in map(logging.getLogger, ("distributed", "distributed.client"))
    }
    for logger in levels:
        logger.setLevel(logging.CRITICAL)
    try:
        try:
            client = Client(address.strip(), timeout=CONNECTION_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot reach the Dask scheduler at {address}: {error}") from None
        with client:
            yield (
                lambda task, prime: client.submit(_perform, task, prime, pure=False),
                sum(client.nthreads().values()),
            )
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _perform(task: Task, prime: int) -> Outcome:
    """Dask names its jobs after their function."""
    return task(prime)
