"""Tire un sujet d'examen et écrit son carnet et son corrigé, sans remplacer aucun fichier."""

import argparse
import os
from pathlib import Path

from ..errors import DataError
from .cours import prepared
from .outputs import write


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DOSSIER", type=Path, help="créé s'il n'existe pas")
    parser.add_argument(
        "--graine",
        dest="seed",
        metavar="N",
        required=True,
        help="un entier, qui redonne toujours le même sujet ; 0 est celui du livre",
    )


def run(arguments: argparse.Namespace) -> None:
    import nbformat

    from ..course.export import Book, to_notebook
    from ..course.paper import PAGE, read_seed, with_seed

    seed, folder, book = read_seed(arguments.seed), prepared(arguments.folder), Book()
    paper, correction = (folder / f"examen-{seed}{end}.ipynb" for end in ("", "-corrige"))
    for path in (paper, correction):
        if os.path.lexists(path):
            raise DataError(
                f"« {path} » existe déjà, et rien n'a été écrit. Changez de graine ou de dossier."
            )
    source = with_seed(book.source(PAGE), seed)
    for title, path in {"Sujet": paper, "Corrigé": correction}.items():
        notebook = to_notebook(source, page=PAGE, correction=path == correction, book=book)
        write(path, f"{nbformat.writes(notebook)}\n".encode(), overwrite=False)
        print(f"{title} : {path}")
    print(
        "Ne distribuez que le sujet. Dans un carnet, « hint » finit par donner la correction : "
        "une épreuve surveillée se passe sur papier."
    )
