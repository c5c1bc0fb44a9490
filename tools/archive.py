"""Zip the built site for offline reading, and link the result: python -m tools.archive"""

import argparse
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from _ext.downloads import OFFLINE, PAGE, link_files, listing

BUILD = Path(__file__).parent.parent / "_build"
NAME = Path(OFFLINE).stem


def archive(site: Path, target: Path) -> None:
    """The copy holds neither an earlier archive nor a link to one."""
    with ZipFile(target, "w", ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for path in sorted(site.rglob("*")):
            name = path.relative_to(site).as_posix()
            if name == f"{PAGE}.html":
                zipped.writestr(f"{NAME}/{name}", listing(site, without=OFFLINE))
            elif path.is_file() and not path.name.startswith(".") and name != OFFLINE:
                zipped.write(path, f"{NAME}/{name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=BUILD / "html")
    parser.add_argument("--seed", help="the site holds this secret paper: its zip is not linked")
    parser.add_argument("--links-only", action="store_true", help="link what exists, zip nothing")
    arguments = parser.parse_args()
    site = arguments.site.resolve()
    if not (site / "index.html").exists():
        parser.error("the book is not built: run `make book`")
    link_files(site)
    if not arguments.links_only:
        target = site.parent / (f"{NAME}-{arguments.seed}.zip" if arguments.seed else OFFLINE)
        partial = target.with_suffix(".part")  # an interrupted run leaves nothing to link
        archive(site, partial)
        partial.replace(target)
        link_files(site)
        print(f"Écrit : {target}. Décompressez-le, puis ouvrez index.html.")


if __name__ == "__main__":
    main()
