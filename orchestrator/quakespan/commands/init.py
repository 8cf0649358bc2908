"""`init`: a bridge file to start from."""

from importlib import resources
from os import PathLike
from pathlib import Path

from quakespan.ensemble.folder import write_new_file
from quakespan.errors import InputError


def init(folder: str | PathLike[str] = ".", *, force: bool = False) -> Path:
    """Write a commented bridge.toml to start from.

    Parameters
    ----------
    folder : str or path, default "."
        The folder to write into. It is made if it does not exist.
    force : bool, default False
        Whether to replace a bridge.toml that has other content.

    Returns
    -------
    Path
        The file that was written.

    Raises
    ------
    InputError
        If `folder` names a file, or bridge.toml cannot be written or would be replaced without `force`.
    """
    file = Path(folder, "bridge.toml")
    if file.parent.suffix == ".toml" and not file.parent.is_dir():
        raise InputError("`init` takes a folder, not a file", "Give one, and rename its bridge.toml.", file=folder)
    write_new_file(file, resources.files("quakespan.bridge").joinpath("template.toml").read_text("utf-8"), force=force)
    return file
