"""Refuse a Python that is too old, and warn about one that is newer than any tried.

This runs before anything is installed, so it must parse on an old Python.
"""

import sys

OLDEST, NEWEST_TRIED = (3, 11), (3, 14)


def check(version: "tuple[int, ...]") -> None:
    found, oldest, newest = (".".join(map(str, v)) for v in (version, OLDEST, NEWEST_TRIED))
    remedy = f"make PYTHON=python{newest}"
    if version < OLDEST:
        sys.exit(f"Il faut Python {oldest} ou plus récent, et non {found} : essayez « {remedy} ».")
    if version > NEWEST_TRIED:
        print(
            f"Avertissement : le livre a été essayé jusqu'à Python {newest}, pas avec {found}. "
            f"Si l'installation échoue, supprimez .venv et essayez « {remedy} ».",
            file=sys.stderr,
        )


if __name__ == "__main__":
    check(sys.version_info[:2])
