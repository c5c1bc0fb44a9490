"""The reference pages, drawn from the package: its data sets and its public names."""

import importlib
import inspect

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from survlib.core.french import counted
from survlib.datasets import catalog, load_dataset


class Datasets(SphinxDirective):
    """One section per data set of survlib/data/catalog.toml."""

    def run(self) -> list[nodes.Node]:
        lines = []
        for name, entry in catalog().items():
            size = counted(len(load_dataset(name)), "ligne")
            lines += [f"(donnees-{name.replace('_', '-')})=", f"## {entry['title']}", ""]
            lines += [f'`sl.load_dataset("{name}")`, {size}. {entry["description"]}', ""]
            lines += ["| Colonne | Contenu |", "|---|---|"]
            lines += [f"| `{column}` | {text} |" for column, text in entry["columns"].items()]
            lines += ["", ":::{container} sl-credit", f"**Source.** {entry['credit']}", ":::", ""]
            lines += [f"**Licence.** {entry['licence']}", ""]
        return self.parse_text_to_nodes("\n".join(lines), allow_section_headings=True)


class PublicNames(SphinxDirective):
    """{public-names} MODULE functions|classes: autodoc for what the module's __all__ lists."""

    required_arguments = 2

    def run(self) -> list[nodes.Node]:
        module = importlib.import_module(self.arguments[0])
        lines = []
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value) != (self.arguments[1] == "classes"):
                continue
            if inspect.isclass(value):
                lines += [f".. autoclass:: {path}()", "   :members:"]
                lines += ["   :special-members: __call__"] * ("__call__" in vars(value))
            else:
                lines += [f".. autofunction:: {path}"]
            lines += [""]
        return self.parse_text_to_nodes("\n".join(["```{eval-rst}", *lines, "```"]))


def french_headings(app: Sphinx, *described: object) -> None:
    """Napoleon wants "Paramètres:" where French docstrings write "Paramètres :"."""
    lines = described[-1]
    assert isinstance(lines, list)
    headings = ("Paramètres :", "Attributs :", "Exemples :")
    lines[:] = [line.replace(" :", ":") if line in headings else line for line in lines]


def register(app: Sphinx) -> None:
    app.add_directive("datasets", Datasets)
    app.add_directive("public-names", PublicNames)
    app.connect("autodoc-process-docstring", french_headings, priority=100)
