"""Writes the page of rules, and the reference page and the JSON Schema of each kind of file that users write.

python schema/generate.py [FOLDER]      under the repository's root, unless another folder is given
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from clauses_page import clauses_page
from json_schema import json_schema
from reference_page import reference_page

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.table import Table
from quakespan.studies.parametric.study_file import StudyFile


class Reference(NamedTuple):
    model: type[Table]
    title: str
    page: str
    schema: str


REFERENCES = [
    Reference(Bridge, "The bridge file's keys", "docs/bridge-reference.md", "schema/bridge.schema.json"),
    Reference(StudyFile, "The study file's keys", "docs/study-reference.md", "schema/study.schema.json"),
]


def main(root: Path) -> None:
    texts = {"docs/clauses.md": clauses_page()}
    for reference in REFERENCES:
        schema = json_schema(reference.model, reference.title)
        texts[reference.schema] = json.dumps(schema, indent=1, ensure_ascii=False) + "\n"
        texts[reference.page] = reference_page(schema)
    for name, text in texts.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1])
