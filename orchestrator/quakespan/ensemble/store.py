"""The run store: one checksummed `.npz` file a run, named by all that determines its result."""

import hashlib
import io
import json
import re
import zipfile
from os import PathLike
from pathlib import Path

import numpy as np

from quakespan.engine import wire
from quakespan.engine.job import Job, Outcome
from quakespan.engine.version import engine_version
from quakespan.ensemble.atomic import replace_file, write_failure
from quakespan.errors import InputError

FORMAT = 1

_MARKER = "quakespan-store.json"
_CHECKSUM_BYTES = 64


def job_key(job: Job) -> str:
    """The name of a job's run in any store."""
    return request_key(wire.encode_job(job))


def request_key(request: bytes) -> str:
    """The key of an encoded job. It covers the very bytes that the worker gets, so no input can be left out."""
    digest = hashlib.sha256(f"{FORMAT} {engine_version()}\n".encode())
    digest.update(request)
    return digest.hexdigest()


class RunStore:
    """The runs kept in a folder. Nothing is written before the first `put`, so a read-only store can be read."""

    job_key = staticmethod(job_key)

    def __init__(self, folder: str | PathLike[str]):
        self.folder = Path(folder).absolute()
        stored_format = self._format()
        if stored_format > FORMAT:
            raise InputError(
                f"this run store has format {stored_format}, and this Quakespan reads format {FORMAT}",
                "Upgrade Quakespan, or use another output folder.",
                file=self.folder,
            )
        self._marked = stored_format == FORMAT

    def path(self, key: str) -> Path:
        """The file of a run."""
        if not re.fullmatch("[0-9a-f]{64}", key):
            raise InputError(f"{key!r} is not a run's key", "A key is 64 hexadecimal digits.", file=self.folder)
        return self.folder / f"{key}.npz"

    def get(self, key: str) -> Outcome | None:
        """The recorded outcome, even if that is a crash, or None if its file is absent or damaged."""
        try:
            data = self.path(key).read_bytes()
        except OSError:
            return None
        if data[-_CHECKSUM_BYTES:] != _checksum(key, data):
            return None
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            header, *members = (archive.read(member) for member in archive.infolist())
        fields = json.loads(header)
        arrays = (np.lib.format.read_array(io.BytesIO(member), allow_pickle=False) for member in members)
        names = fields.pop("arrays")
        return Outcome(**fields, arrays=dict(zip(names, arrays, strict=True)))

    def put(self, key: str, outcome: Outcome) -> None:
        """Record an outcome, in place of any before it."""
        path, data = self.path(key), _archive(outcome)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            if not self._marked:
                replace_file(self.folder / _MARKER, wire.to_json({"format": FORMAT}))
                self._marked = True
            # No need to wait for the disk: the checksum finds what a power cut tears.
            replace_file(path, data[:-_CHECKSUM_BYTES] + _checksum(key, data), durable=False)
        except OSError as error:
            raise write_failure(self.folder, error) from error

    def _format(self) -> int:
        # A lost marker does no harm: the format is in every key too, so another format's runs are never found.
        try:
            return int(json.loads((self.folder / _MARKER).read_bytes())["format"])
        except (OSError, ValueError, KeyError, TypeError):
            return 0


def _archive(outcome: Outcome) -> bytes:
    """A zip file as `numpy.savez` writes them, ending in a blank comment that is to hold the checksum."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        header = wire.outcome_fields(outcome) | {"arrays": list(outcome.arrays)}
        archive.writestr(zipfile.ZipInfo("outcome.json"), wire.to_json(header))
        for name, array in outcome.arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.lib.format.write_array(member, np.asarray(array), allow_pickle=False)
        archive.comment = bytes(_CHECKSUM_BYTES)
    return buffer.getvalue()


def _checksum(key: str, data: bytes) -> bytes:
    # With the key in it, a file copied to another run's name reads as damaged.
    digest = hashlib.sha256(key.encode())
    digest.update(memoryview(data)[:-_CHECKSUM_BYTES])
    return digest.hexdigest().encode()
