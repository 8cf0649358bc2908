"""Edits the text of a TOML file in place, so that all else in it stays as its author wrote it."""
