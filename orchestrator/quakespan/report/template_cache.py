"""Keeps compiled templates between commands, since compiling them takes longer than filling them."""

import hashlib
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, FileSystemBytecodeCache


class _OptionalCache(FileSystemBytecodeCache):
    """Jinja's cache in the user's own temporary folder. A fault in it never stops a report."""

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:  # a damaged file can raise nearly anything
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def template_cache() -> jinja2.BytecodeCache | None:
    """The cache, or None if there is no safe folder for it."""
    try:
        # Jinja notices a change in a template, but not in its own version or in the options that render.py gives it.
        options = hashlib.sha256(Path(__file__).with_name("render.py").read_bytes()).hexdigest()[:12]
        return _OptionalCache(pattern=f"quakespan-{jinja2.__version__}-{options}-%s.cache")
    except (OSError, RuntimeError):
        return None
