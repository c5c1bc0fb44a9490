"""Écrit dans un dossier les carnets Jupyter du cours, sans remplacer aucun fichier."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from ..core.french import listed
from ..errors import DataError

MOST_WORKERS = 4


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DOSSIER", type=Path, help="créé s'il n'existe pas")


def run(arguments: argparse.Namespace) -> None:
    import nbformat

    from ..course.export import Book, notebook_name, to_notebook
    from ..course.export.values import compute_values, page_steps

    book, folder = Book(), prepared(arguments.folder)
    targets = {page: folder / notebook_name(page) for page in book.pages()}
    missing = [page for page, path in targets.items() if not os.path.lexists(path)]
    kept = [path.name for page, path in targets.items() if page not in missing]
    written, failed = 0, []

    def export(page: str, values: list[str]) -> bool:
        notebook = to_notebook(book.source(page), page=page, values=values, book=book)
        return create(targets[page], f"{nbformat.writes(notebook)}\n".encode())

    def computed(page: str) -> list[str]:
        return compute_values(page_steps(book.source(page), book.files(page)))

    if missing:
        print("Calcul des nombres cités dans le texte ; comptez quelques minutes.", flush=True)
    # Chaque fil attend le processus qui exécute sa page.
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_WORKERS))
    try:
        pages = {pool.submit(computed, page): page for page in missing}
        for rank, done in enumerate(as_completed(pages), start=1):
            name = targets[pages[done]].name
            try:
                created = export(pages[done], done.result())
            except DataError as error:
                failed.append(name)
                outcome = f"échec. {error}"
            else:
                written += created
                kept += [] if created else [name]
                outcome = "écrit" if created else "conservé"
            print(f"[{rank}/{len(missing)}] {name} : {outcome}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)

    print(f"Carnets écrits dans « {folder} » : {written}.")
    if kept:
        print(f"Déjà présents, donc conservés tels quels : {listed(kept, most=len(kept))}.")
        print("Pour retrouver un carnet neuf, renommez le vôtre et relancez la commande.")
    if failed:
        raise DataError(f"Il manque {listed(failed)}. La même commande reprendra où elle en est.")
    print("Pour les ouvrir, lancez « jupyter lab » dans ce dossier.")


def prepared(folder: Path) -> Path:
    """Refuse, avant tout calcul, un dossier où rien ne pourrait s'écrire."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not os.access(folder, os.W_OK):
            raise PermissionError
    except FileExistsError as error:
        raise DataError(f"« {folder} » existe déjà, et n'est pas un dossier.") from error
    except OSError as error:
        raise DataError(
            f"Impossible d'écrire dans « {folder} ». Vérifiez ce chemin et vos droits."
        ) from error
    return folder


def create(path: Path, content: bytes) -> bool:
    """Écrit un nouveau fichier, ou rend faux si un autre a pris ce nom pendant le calcul."""
    try:
        file = path.open("xb")
        try:
            with file:
                file.write(content)
        except BaseException:
            path.unlink()  # tronqué, il passerait ensuite pour le travail d'un étudiant
            raise
    except FileExistsError:
        return False
    except OSError as error:
        raise DataError("Vérifiez vos droits et la place libre sur le disque.") from error
    return True
