"""The worker process: takes jobs on standard input and answers on standard output, until its parent ends."""

import ctypes
import dataclasses
import gc
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable

from quakespan.engine import wire
from quakespan.engine.job import Job, Outcome
from quakespan.engine.version import engine_version

_PR_SET_PDEATHSIG = 1


def main() -> None:
    # Ctrl-C reaches every process of a terminal. The parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        # Only the kernel can end a process that hangs inside OpenSees, where no Python runs.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))

    # Whatever OpenSees prints from here on goes to standard error, clear of the answers.
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)
        version = engine_version()
        run = _load_engine()
        gc.set_threshold(100_000)  # a model is very many small lists, and none is in a cycle
        answers.write(wire.GREETING + version.encode() + b"\n")
        answers.flush()
        while (request := wire.receive(sys.stdin.buffer)) is not None:
            os.write(2, wire.NEW_JOB)
            wire.send(answers, _answer(run, request))


def _load_engine() -> Callable[[Job], Outcome]:
    try:
        from quakespan.engine.tasks import run
    except Exception as error:
        # OpenSeesPy hides the loader's reason under errors of its own.
        cause: BaseException = error
        while cause.__context__:
            cause = cause.__context__
        sys.exit(_describe(cause))
    return run


def _answer(run: Callable[[Job], Outcome], request: bytes) -> bytes:
    start = time.process_time()
    try:
        outcome = run(wire.decode_job(request))
        return wire.encode_outcome(dataclasses.replace(outcome, cpu_s=time.process_time() - start))
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        message = f"{_describe(error)} (in {place.name}, line {place.lineno})"
        return wire.encode_outcome(Outcome("crashed", message=message, cpu_s=time.process_time() - start))


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


if __name__ == "__main__":
    main()
