"""Des octets d'un fichier à son texte."""

import codecs
import re

from ..errors import DataError
from .words import option, quoted

# La marque d'UTF-32 commence par celle d'UTF-16 : elle passe d'abord.
MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
#: Une lettre accentuée d'UTF-8, le « é » du Mac ou de MS-DOS, ou un mot d'un autre alphabet.
NOT_WESTERN = re.compile(rb"\xc3[\x80-\xbf]|[\x82\x8e]|[\xa1-\xff]{4}")
REMEDY = (
    "Enregistrez le fichier au format « CSV UTF-8 », ou donnez son encodage, par exemple "
    f"{option('encoding', 'cp1252')} ou {option('encoding', 'mac-roman')}."
)


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """Le texte, dont toutes les lignes finissent par ``\\n``, et le nom de son encodage."""
    encoding = encoding or detect(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = unify(data[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise DataError(f"La ligne {line} n'est pas écrite en {encoding}. {REMEDY}") from None
    except (LookupError, ValueError):
        raise DataError(f"L'encodage {quoted([encoding])} est inconnu. {REMEDY}") from None
    text = unify(text).removeprefix("\ufeff").removesuffix("\x1a")
    if (null := text.find("\0")) >= 0:
        line = text.count("\n", 0, null) + 1
        raise DataError(f"La ligne {line} contient un caractère nul. {REMEDY}")
    return text, encoding


def detect(data: bytes) -> str:
    """L'encodage que le fichier annonce ; sinon UTF-8 s'il convient, et Windows-1252 à défaut."""
    for mark, name in MARKS.items():
        if data.startswith(mark):
            return name
    # En UTF-16, un octet sur deux d'un texte latin est nul.
    for name, half in (("UTF-16-LE", data[1:2000:2]), ("UTF-16-BE", data[0:2000:2])):
        if half.count(0) > 0.7 * len(half):
            return name
    try:
        data.decode("UTF-8")
    except UnicodeDecodeError as error:
        if b"\0" in data[:2000]:
            raise DataError("Ce fichier n'est ni un texte CSV ni un classeur.") from None
        if NOT_WESTERN.search(data):
            line = len(data[: error.start + 1].splitlines())
            raise DataError(f"L'encodage de la ligne {line} est incertain. {REMEDY}") from None
        return "Windows-1252"
    return "UTF-8"


def unify(text: str) -> str:
    """Ramène les fins de ligne de Windows et des anciens Mac à celle d'Unix."""
    return text.replace("\r\n", "\n").replace("\r", "\n")
