"""Keeps responses until a set is whole, on disk once they are many."""

from collections.abc import Iterator
from dataclasses import replace
from tempfile import SpooledTemporaryFile

import numpy as np

from quakespan.analysis.response import Response

MAX_BYTES = 16_000_000  # in memory


class ResponseSpool:
    """A temporary store of responses. It can be read once, and gives each with its record's name."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(MAX_BYTES)  # noqa: SIM115 (it lasts until it has been read)
        self._entries: list[tuple[str, Response]] = []

    def add(self, record: str, response: Response) -> None:
        np.save(self._file, response.time)
        np.save(self._file, response.values)
        self._entries.append((record, replace(response, time=np.empty(0), values=np.empty(0))))

    def __iter__(self) -> Iterator[tuple[str, Response]]:
        with self._file as file:
            file.seek(0)
            for record, response in self._entries:
                yield record, replace(response, time=np.load(file), values=np.load(file))
