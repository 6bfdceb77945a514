"""OpGen MapSolver XML: RESTRICTION_MAP elements, whose F elements give sizes in base pairs.

Entity declarations are refused, so nothing is expanded, and the parser fetches nothing.
"""

from typing import Any
from xml.parsers import expat

from genarch.errors import InputError
from genarch.formats.maps.enzymes import stated_motifs
from genarch.formats.maps.fragments import fragment_map
from genarch.formats.maps.lines import UNDECODED, checked_size
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.text import PathLike, read_chunks


def read_opgen(path: PathLike, text: str, circular: bool) -> list[RestrictionMap]:
    parser = expat.ParserCreate()
    maps: list[dict[str, Any]] = []  # the arguments of `fragment_map`
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")

    def where() -> str:
        return f"{path}, line {parser.CurrentLineNumber + blank_lines}"

    def start(qualified_tag: str, given: dict[str, str]) -> None:
        tag = qualified_tag.rpartition(":")[2].upper()
        attributes = {key.upper(): value.strip() for key, value in given.items()}
        if tag == "RESTRICTION_MAP":
            name = attributes.get("ID") or str(len(maps) + 1)
            motifs = stated_motifs(attributes.get("ENZYME", ""))
            known = {"where": where(), "name": name, "circular": circular, "motifs": motifs}
            maps.append(known | {"sizes": []})
        if maps and attributes.get("CIRCULAR", "").lower() == "true":
            maps[-1]["circular"] = True
        if maps and tag == "F":
            maps[-1]["sizes"].append(checked_size(attributes.get("S", ""), f"{where()}: S"))

    def refuse_entity(*_: object) -> None:
        raise InputError(f"{where()}: XML entities are not expanded. Remove the DOCTYPE.")

    parser.StartElementHandler = start
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    # If the file isn't Unicode, the parser decodes it as its declaration says.
    document = b"".join(read_chunks(path)).lstrip() if UNDECODED in text else text.lstrip()
    try:
        parser.Parse(document, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        cause = str(error).partition(": line")[0]
        raise InputError(f"{where()}: broken XML ({cause}). Export it again, as UTF-8.") from None
    return [fragment_map(**each) for each in maps]
