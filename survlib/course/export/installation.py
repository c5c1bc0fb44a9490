"""Comment installer l'archive des carnets : un seul texte, pour le site, l'archive et un carnet."""

ARCHIVE = "carnets-survie"
REQUIREMENTS = "requirements.txt"
FOLDER = "carnets"
PIP = f"-m pip install -r {REQUIREMENTS}"
LAB = f"-m jupyterlab {FOLDER}"
#: Par système : créer un environnement virtuel, y installer la bibliothèque, ouvrir les carnets.
LINES = {
    "Debian ou Ubuntu": [
        "sudo apt update && sudo apt install python3-venv && python3 -m venv env",
        f"env/bin/python {PIP}",
        f"env/bin/python {LAB}",
    ],
    "macOS ou un autre Linux": [
        "python3 -m venv env",
        f"env/bin/python {PIP}",
        f"env/bin/python {LAB}",
    ],
    "Windows": ["py -m venv env", rf".\env\Scripts\python {PIP}", rf".\env\Scripts\python {LAB}"],
}


def instructions() -> str:
    """La marche à suivre une fois l'archive décompressée, en Markdown."""
    blocks = [
        "\n".join([f"Sous **{system}** :\n\n```text", *lines, "```"])
        for system, lines in LINES.items()
    ]
    return "\n\n".join(
        [
            "Il faut Python 3.11 ou plus récent ; sous Windows et macOS, prenez celui de "
            f"python.org. Ouvrez un terminal dans le dossier qui contient `{REQUIREMENTS}`, et "
            "tapez les trois lignes de votre système.",
            *blocks,
            "Les deux premières lignes installent tout dans le dossier `env`, et demandent une "
            "connexion. Les fois suivantes, la troisième suffit.",
        ]
    )


def reminder() -> str:
    """L'encadré replié de chaque carnet, qui a pu arriver sans l'archive."""
    return (
        "<details><summary><b>Première fois ? Installer de quoi exécuter ce carnet</b></summary>"
        "\n\n"
        f"Ce carnet utilise la bibliothèque `survlib`, qui se trouve dans `{ARCHIVE}.zip`. Prenez "
        "cette archive à la page « Carnets et téléchargements » du livre, et décompressez-la.\n\n"
        f"{instructions()}\n\n</details>"
    )
