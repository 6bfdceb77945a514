"""OpGen MapSolver XML: RESTRICTION_MAP elements, whose F elements give sizes in base pairs.

Entity declarations are refused, so nothing is expanded, and the parser fetches nothing.
"""

from dataclasses import dataclass, field
from xml.parsers import expat

from genarch.errors import InputError
from genarch.formats.maps.enzymes import stated_motifs
from genarch.formats.maps.fragments import fragment_map
from genarch.formats.maps.lines import UNDECODED, checked_size
from genarch.formats.maps.records import RestrictionMap
from genarch.formats.text import PathLike, read_chunks


@dataclass
class _Element:
    where: str
    name: str
    enzyme: str
    circular: bool
    sizes: list[float] = field(default_factory=list)


def read_opgen(path: PathLike, text: str, circular: bool) -> list[RestrictionMap]:
    parser = expat.ParserCreate()
    elements: list[_Element] = []
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")

    def where() -> str:
        return f"{path}, line {parser.CurrentLineNumber + blank_lines}"

    def start(qualified_tag: str, given: dict[str, str]) -> None:
        tag = qualified_tag.rpartition(":")[2].upper()
        attributes = {key.upper(): value.strip() for key, value in given.items()}
        if tag == "RESTRICTION_MAP":
            name = attributes.get("ID") or str(len(elements) + 1)
            elements.append(_Element(where(), name, attributes.get("ENZYME", ""), circular))
        if elements and attributes.get("CIRCULAR", "").lower() == "true":
            elements[-1].circular = True
        if elements and tag == "F":
            elements[-1].sizes.append(checked_size(attributes.get("S", ""), f"{where()}: S"))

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
    return [
        fragment_map(e.where, e.name, e.sizes, e.circular, stated_motifs(e.enzyme))
        for e in elements
    ]
