"""Writes a file so that it is either whole or untouched, whenever the process dies."""

import contextlib
import errno
import os
from pathlib import Path

from quakespan.errors import AnalysisError

_SUFFIX = ".quakespan-partial"
_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def replace_file(path: Path, data: bytes, *, durable: bool = True) -> None:
    """Put `data` at `path`, or raise `OSError`. A durable file survives a power cut too, at the cost of a wait."""
    partial = _partial(path.parent)
    try:
        with partial.open("xb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except BaseException:
        with contextlib.suppress(OSError):
            partial.unlink()
        raise


def try_writing(folder: Path) -> None:
    """Raise `OSError` unless a file can be written in `folder`. Permissions alone do not tell."""
    partial = _partial(folder)
    replace_file(partial, b"test", durable=False)
    partial.unlink()


def remove_partial_files(folder: Path) -> None:
    """Remove the partial files that killed processes left. Only the holder of the folder's lock may call this."""
    for partial in folder.glob(f".*{_SUFFIX}"):
        partial.unlink(missing_ok=True)


def explain(error: OSError) -> tuple[str, str]:
    """The problem and the remedy, for a write that failed."""
    reason = error.strerror or str(error)
    if error.errno in _DISK_FULL:
        return f"the disk is full ({reason})", "Free some space, or write to another disk."
    return f"cannot be written ({reason})", "Check the permissions and that no program holds it, or write elsewhere."


def write_failure(path: Path, error: OSError) -> AnalysisError:
    """The error for a write that failed once the work had begun."""
    problem, remedy = explain(error)
    return AnalysisError(f"{path}: {problem}. {remedy} The same command again reuses the runs already stored.")


def _partial(folder: Path) -> Path:
    return folder / f".{os.urandom(8).hex()}{_SUFFIX}"
