"""Writing files so that a failed or interrupted write never damages an existing one."""

import os
import stat
from contextlib import suppress

from .errors import InputError, excerpt


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path that cannot be written, so that no long job is run for it."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(os.fspath(path)):
        raise InputError(f"{excerpt(path)} is not the name of a file")
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or str(os.fspath(path)).endswith(os.sep):
        reason = "it is a directory"
    elif os.path.exists(path):
        reason = "" if os.access(path, os.W_OK) else "permission denied"
    elif not os.path.isdir(folder):
        reason = "its directory does not exist"
    else:
        reason = "" if os.access(folder, os.W_OK) else "permission denied"
    if reason:
        raise InputError(f"cannot write {os.fspath(path)}: {reason}")


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Give the file this content, or leave it as it was. Text is written as UTF-8."""
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as stream:  # a pipe or a device, which must not be replaced
                stream.write(data)
        else:
            _replace(os.path.realpath(path), data)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".christol-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)
