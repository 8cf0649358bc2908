"""The commands that build a set of motions."""
