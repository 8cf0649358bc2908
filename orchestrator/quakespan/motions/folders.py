"""A set made of whatever records a folder or a zip holds."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from quakespan.errors import InputError
from quakespan.motions.formats.channel import NotAccelerationError
from quakespan.motions.limits import MAX_FILE_BYTES, MAX_SET_BYTES, MAX_SET_FILES
from quakespan.motions.pairing import pair
from quakespan.motions.reading import GivenStepAndUnits, SourcedComponent, parse_record
from quakespan.motions.record import RecordSet
from quakespan.motions.set_csv import is_set_csv, lists_supports
from quakespan.textfile import NotTextError, decode, read_bytes

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_OTHER_ARCHIVES = (".gz", ".tgz", ".tar", ".7z", ".rar", ".bz2", ".xz")
_DEEPEST_ZIP = 3
_ONLY_RECORDS = "Put the records that you need in a folder of their own."


def read_folder(path: Path, given: GivenStepAndUnits) -> RecordSet:
    """Reads a folder with its subfolders and zips, or one zip. A damaged record stops it; other files do not."""
    traces: list[SourcedComponent] = []
    warnings, notes = [], []
    walk = _Walk(path)
    for name, data in walk.folder() if path.is_dir() else walk.zip(read_bytes(path, MAX_SET_BYTES), "", 1):
        file = str(path / name)
        try:
            if name.lower().endswith(_OTHER_ARCHIVES):
                warnings.append(f"Left out {name}: only zip archives are opened. Unpack it if it holds records.")
            elif is_set_csv(text := decode(data, file)):
                if lists_supports(text):  # each support's records would count as an independent motion
                    raise InputError(f"{name} lists motions that differ by support", "Give that file.", file=path)
                warnings.append(f"{name} lists a set, but its pairs and factors apply only if you give that file.")
            else:
                traces += parse_record(text, file, given, name)
        except (NotAccelerationError, NotTextError) as error:
            notes.append(f"Passed over {name}: {error.problem}.")
    records = pair(str(path), traces)
    records = replace(records, warnings=(*records.warnings, *warnings), notes=(*records.notes, *notes))
    if not records.motions:
        found = " ".join([*records.warnings, *records.notes][:6])
        remedy = "Name each pair's files alike, such as kobe_x.txt and kobe_y.txt, or list them in a set CSV."
        raise InputError("it holds no pair of horizontal records", f"{remedy} {found}", file=path)
    return records


@dataclass
class _Walk:
    """Yields each file's name and content in the order of the names, within the limits for the whole set."""

    root: Path
    files: int = 0
    size: int = 0

    def folder(self) -> Iterator[tuple[str, bytes]]:
        def refuse(error: OSError) -> None:
            raise InputError(
                f"the folder cannot be read ({error.strerror})", "Check its permissions.", file=error.filename
            )

        names = []
        for parent, folders, files in os.walk(self.root, onerror=refuse, followlinks=True):
            folders[:] = [folder for folder in folders if not _hidden(folder)]
            self._count(len(folders), 0)  # links that lead in a circle end here
            for path in (Path(parent, file) for file in files if not _hidden(file)):
                if path.is_file() or not path.exists():  # a broken link is reported when it is read
                    self._count(1, path.stat().st_size if path.exists() else 0)
                    names.append(path.relative_to(self.root).as_posix())
        for name in sorted(names, key=str.lower):
            yield from self._file(name, read_bytes(self.root / name, MAX_FILE_BYTES), 0)

    def zip(self, data: bytes, name: str, depth: int) -> Iterator[tuple[str, bytes]]:
        file = self.root / name
        if depth > _DEEPEST_ZIP:
            raise InputError(f"zips are nested more than {_DEEPEST_ZIP} deep", "Unpack them.", file=file)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if "[Content_Types].xml" in archive.namelist():
                    raise InputError("this is an Office document", "Save it as CSV.", file=file)
                members = [(_member_name(member), member) for member in archive.infolist() if not member.is_dir()]
                self._count(len(members), sum(member.file_size for _, member in members))
                for inner, member in sorted(members, key=lambda entry: entry[0].lower()):
                    if member.file_size > MAX_FILE_BYTES:
                        problem = f"{inner} unpacks to more than the limit of {MAX_FILE_BYTES / 1e6:g} MB"
                        raise InputError(problem, _ONLY_RECORDS, file=file)
                    if not any(map(_hidden, inner.split("/"))):
                        with archive.open(member) as stream:
                            content = stream.read(member.file_size + 1)  # the size that was counted, and no more
                        yield from self._file(f"{name}/{inner}" if name else inner, content, depth)
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
            remedy = "Download it again, or unpack it yourself if it has a password."
            raise InputError(f"the zip cannot be unpacked ({error})", remedy, file=file) from None

    def _file(self, name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        if name.lower().endswith(".zip"):
            yield from self.zip(data, name, depth + 1)
        else:
            yield name, data

    def _count(self, files: int, size: int) -> None:
        self.files += files
        self.size += size
        if self.files > MAX_SET_FILES:
            raise InputError(f"it holds more than the limit of {MAX_SET_FILES:,} files", _ONLY_RECORDS, file=self.root)
        if self.size > MAX_SET_BYTES:
            problem = f"unpacked, it holds more than the limit of {MAX_SET_BYTES / 1e6:g} MB"
            raise InputError(problem, _ONLY_RECORDS, file=self.root)


def _hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _member_name(member: zipfile.ZipInfo) -> str:
    """The name of a file in a zip. It is only a label: nothing is ever written to disk under it."""
    return "/".join(part for part in PurePosixPath(member.filename.replace("\\", "/")).parts if part not in ("/", ".."))
