"""Each notebook runs from its own folder, with small parameters in place of its own."""

import ast
import re
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

import quakespan
from examples import ROOT, write_set

NOTEBOOKS = ("assess", "ddbd-against-fbd", "pushover-against-history", "study")


def read(name):
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


class Outputs:
    def __init__(self, notebook, folder):
        self.cells, self.folder = code_cells(notebook), folder

    def of(self, source, kind="text/html"):
        """What the cell that ends with `source` shows."""
        (cell,) = (candidate for candidate in self.cells if candidate.source.endswith(source))
        return cell.outputs[-1].data[kind]

    def words(self, source):
        return " ".join(re.sub(r"<style.*?</style>|<[^>]*>", " ", self.of(source), flags=re.DOTALL).split())

    @property
    def pictures(self):
        return sum("image/png" in output.data for cell in self.cells for output in cell.outputs)


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    shutil.copytree(ROOT / "models", tmp_path / "models")
    (folder := tmp_path / "notebooks").mkdir()
    records = str(write_set(tmp_path / "records", 3, duration=3.0))

    def execute(name, **small):
        notebook = read(name)
        parameters, given = code_cells(notebook)[0], {}
        exec(parameters.source, {}, given)
        assert {"RECORDS", *small} <= set(given)
        parameters.source = "\n".join(
            f"{key} = {value!r}" for key, value in (given | small | {"RECORDS": records}).items()
        )
        NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(folder)}}).execute()
        assert [
            output for cell in code_cells(notebook) for output in cell.outputs if output.output_type == "stream"
        ] == []
        assert [path.name for path in folder.iterdir()] == ["results"]
        assert (folder / given["OUT"] / "report.html").is_file()
        return Outputs(notebook, folder / given["OUT"])

    return execute


def test_they_are_clean_and_use_only_the_public_names():
    assert sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb")) == sorted(NOTEBOOKS)
    for notebook in map(read, NOTEBOOKS):
        nbformat.validate(notebook)
        cells = code_cells(notebook)
        assert cells[0].metadata.tags == ["parameters"]
        assert not any(cell.outputs or cell.execution_count for cell in cells)
        source = "\n".join(cell.source for cell in cells)
        assert "from quakespan" not in source
        assert set(re.findall(r"quakespan\.(\w+)", source)) <= set(quakespan.__all__)
        assert not any(getattr(node, "attr", "").startswith("_") for node in ast.walk(ast.parse(source)))


def test_assess(run):
    shown = run("assess")
    result = quakespan.load(shown.folder)
    assert f"FAIL Four-span viaduct , response histories under 3 records {result.reason}" in shown.words("\nresult")
    assert "T₁ = 1.184 s" in shown.words("modal")
    # The first figure comes before anything has loaded pyplot, and the last after.
    assert shown.of('modal.figures["bridge"]', "image/png")
    assert shown.pictures == 6
    assert (shown.folder / "pier_loops.pdf").read_bytes().startswith(b"%PDF")


def test_study(run):
    shown = run("study", HEIGHTS_M=[8.0, 10.0], ACCELERATIONS_G=[0.01, 0.16], DIAMETERS_M=[2.0, 2.4])
    before, after = (cell.outputs[0].data["text/plain"] for cell in shown.cells if "dry_run=True" in cell.source)
    assert "variants=4, invalid=0, done=0, runs=12" in before
    assert "done=4, runs=0" in after
    assert "Of 4 variants: 2 pass, 2 fail." in shown.words("\nresult")
    assert "agr_g 0.01 0.16 pass fail" in shown.words('"to_variant"]]')
    assert "Of 2 variants: 2 fail." in shown.words("in DIAMETERS_M)")
    assert shown.pictures == 2


def test_ddbd_against_fbd(run):
    shown = run("ddbd-against-fbd", EVALUATION="as-built")
    assert "As built: fbd fails; modal-ddbd fails." in shown.words("\nresult")
    fbd, ddbd = (shown.words(f'designs["{method}"]') for method in ("fbd", "modal-ddbd"))
    # The designs do not depend on the records, so these are the notebook's own statements.
    light, heavy = (
        list(map(float, re.findall(rf"(\d+) {why}", text))) for text, why in ((ddbd, "minimum steel"), (fbd, "flexure"))
    )
    assert (len(light), len(heavy)) == (2, 2)
    assert sum(light) / sum(heavy) == pytest.approx(0.6, abs=0.05)
    assert "rotation_utilisation" in shown.words(".round(3)")
    assert shown.pictures == 2


def test_pushover_against_history(run):
    shown = run("pushover-against-history")
    assert "pushover by mpa along y" in shown.words("\nresult")
    errors = shown.words(".round(1)")
    assert all(re.search(rf"{method} -?\d", errors) for method in ("annex-h", "n2", "mpa", "irsa"))
    assert shown.of("result.recommended", "text/plain") == "('mpa', 'irsa')"
    assert shown.pictures == 3
