"""Les citations « Auteur (année) », et la liste des références qui termine un carnet."""

from collections.abc import Iterable, Sequence

from pybtex.database import Entry, Person

from ...core.french import listed


def surname(person: Person) -> str:
    """Le nom de famille, particule comprise."""
    return " ".join(person.prelast_names + person.last_names)


def authors(entry: Entry) -> str:
    """« Kaplan et Meier » ; à partir de trois auteurs, « Andersen *et al.* »."""
    names = [surname(person) for person in entry.persons["author"]]
    return listed(names) if len(names) < 3 else f"{names[0]} *et al.*"


def cite(entries: Sequence[Entry], parenthetical: bool) -> str:
    """Une citation dans la phrase, ou tout entière entre parenthèses."""
    form = "{}, {}" if parenthetical else "{} ({})"
    text = " ; ".join(form.format(authors(entry), entry.fields["year"]) for entry in entries)
    return f"({text})" if parenthetical else text


def reference(entry: Entry) -> tuple[str, str, str]:
    """« Nom, P. (année). Titre. Revue, volume, pages. » ; le deuxième morceau va en italique."""
    fields = entry.fields
    names = (
        f"{surname(person)}, {' '.join(person.first_names + person.middle_names)}"
        for person in entry.persons["author"]
    )
    start = f"{listed(names, most=20)} ({fields['year']})."
    title = fields["title"].replace("{", "").replace("}", "")  # BibTeX protège ainsi les majuscules
    if "journal" in fields:
        place = "".join(
            f", {prefix}{fields[name].replace('--', '-')}"
            for name, prefix in [("volume", ""), ("number", "n°\xa0"), ("pages", "p.\xa0")]
            if name in fields
        )
        return f"{start} {title.rstrip('.')}. ", fields["journal"], f"{place}."
    details = [fields[name] for name in ("note", "school", "publisher") if name in fields]
    return f"{start} ", title, f". {', '.join(details)}."


def reference_list(entries: Iterable[Entry]) -> str:
    """Les références, par ordre alphabétique."""
    lines = ("*".join(reference(entry)) for entry in entries)
    return "\n".join(f"- {line}" for line in sorted(lines, key=str.casefold))
