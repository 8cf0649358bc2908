"""Edits the text of a TOML file in place, so that all else in it stays as its author wrote it.

tomlkit only spells keys and values here. Its editable document is not used, because version 0.15.3:

- writes a different meaning when a table is added under dotted keys. Setting `a.z = {k = 1}` in a file with `a.x = 1`
  and then `b = 2` puts the header `[a.z]` above `b`, which so becomes `a.z.b`;
- gives the comment above a header to the table before it. Removing that table deletes the comment, a key added to it
  goes below the comment, and a copy of the table under the header does not take the comment along;
- deletes a key's comment with the key;
- moves a table that stands between two `[[supports]]` to after the last of them, even when nothing is edited;
- turns `{ x = 1 }` into `{ x = 1,  z = 1}` when a key is added.
"""
