"""The program of a local worker. It reads pickled calls on standard input and writes their pickled results.

It runs as a script, and ties its life to its parent's before it imports anything heavy.
"""

import ctypes
import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress

PR_SET_PDEATHSIG = 1


def _read_calls(source: int, calls: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent ends, however it ends."""
    with suppress(EOFError, pickle.UnpicklingError), open(source, "rb") as stream:
        while True:
            calls.put(pickle.load(stream))
    os._exit(0)


def serve() -> None:
    if sys.platform == "linux":  # this works even during a long call into FLINT, which holds up other threads
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_read_calls, args=(os.dup(0), calls), daemon=True).start()
    with suppress(BrokenPipeError), open(os.dup(1), "wb") as replies:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)  # what a function prints must not mix with the replies
        import cloudpickle

        while True:
            sys.path[:], call = pickle.loads(calls.get())
            try:
                function, argument = pickle.loads(call)
                reply = cloudpickle.dumps((function(argument), None))
            except Exception as error:
                reply = pickle.dumps((None, f"{type(error).__name__}: {error}"))
            sys.stdout.flush()
            pickle.dump(reply, replies)
            replies.flush()


if __name__ == "__main__":
    serve()
