"""A chapter's number is the one in its file name, even when it is built without the others."""

import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def renumber(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for docname, sections in env.toc_secnumbers.items():
        if match := re.fullmatch(r"chapters/(\d+)-.*", docname):
            chapter = int(match[1])
            for numbers in (sections, *env.toc_fignumbers.get(docname, {}).values()):
                numbers.update({key: (chapter, *old[1:]) for key, old in numbers.items() if old})
            for node in (env.titles[docname], *env.tocs[docname].findall(nodes.reference)):
                if node.get("secnumber"):
                    node["secnumber"] = [chapter, *node["secnumber"][1:]]
    return []


def register(app: Sphinx) -> None:
    app.connect("env-get-updated", renumber, priority=900)  # after Sphinx's own numbering
