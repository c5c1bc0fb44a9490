import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import survlib as sl
from survlib.datasets import FOLDER, catalog


def test_importing_is_light():
    heavy = "{'matplotlib', 'ipywidgets', 'pandas', 'survlib.course'}"
    code = f"import sys, survlib; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_importing_the_course_changes_no_global_state():
    code = (
        "import matplotlib as m, numpy as np\n"
        "state = lambda: repr((dict.items(m.rcParams), np.geterr(), np.get_printoptions()))\n"
        "import matplotlib.pyplot; before = state()\n"
        "import survlib.course; print(state() == before)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True"


def test_every_data_file_is_described_and_credited():
    assert {f.name[:-4] for f in FOLDER.iterdir() if f.name.endswith(".csv")} == set(catalog())
    for name in catalog():
        frame = sl.load_dataset(name)
        assert list(frame.columns) == list(frame.attrs["columns"])
        assert frame.attrs["credit"] and frame.attrs["licence"]


@pytest.mark.parametrize(
    "name, total", [("cancersein_groupe", 1207), ("abandon", 265), ("tree", 3283)]
)
def test_grouped_counts_add_up(name, total):
    assert sl.load_dataset(name)[["evenements", "censures"]].to_numpy().sum() == total


def test_dates_are_dates():
    heart = sl.load_dataset("greffe")
    assert (heart.date_nouvelles - heart.date_origine).dt.days.equals(heart.jours)


def imported(path):
    """The files of the package that this one imports, inside functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            modules = [base, *(base / alias.name for alias in node.names)]
            yield from filter(Path.is_file, (module.with_suffix(".py") for module in modules))


def test_imports_flow_one_way():
    package = Path(sl.__file__).parent
    graph = {path: set(imported(path)) for path in package.rglob("*.py")}
    assert package / "plotting.py" in graph[package / "product_limit.py"]
    TopologicalSorter(graph).prepare()  # raises on a circle
    below = {path for core in package.glob("core/*.py") for path in graph[core]}
    assert {path for path in below if path.parent.name != "core"} == {package / "errors.py"}
