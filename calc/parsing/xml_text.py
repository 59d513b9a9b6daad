"""XML with no entities and no namespaces to mind."""

import re
from xml.etree import ElementTree

from calc.errors import Message
from calc.parsing.text import decode

MAX_DEPTH = 100

BAD_XML = Message(
    "bad_xml",
    en="The XML is broken or cut short ({problem}). Export the file again.",
    es="El XML está dañado o incompleto ({problem}). Exporte de nuevo el archivo.",
)
UNSAFE_XML = Message(
    "unsafe_xml",
    en="The XML declares entities or nests deeper than {depth} levels, which is not read. Export it plainly.",
    es="El XML declara entidades o anida más de {depth} niveles, y no se lee. Expórtelo como XML simple.",
)


def load(data: str | bytes) -> ElementTree.Element:
    """The root, with every tag and attribute name in lower case and without its namespace."""
    text = decode(data)
    if "<!ENTITY" in text:
        raise UNSAFE_XML.error(depth=MAX_DEPTH)
    try:
        # The text is decoded already, and editors leave blank lines above the declaration.
        root = ElementTree.fromstring(re.sub(r"<\?xml[^>]*\?>", "", text, count=1))
    except ElementTree.ParseError as error:
        raise BAD_XML.at_line(error.position[0], problem=str(error).split(":")[0]) from None
    level = [root]
    for _ in range(MAX_DEPTH):
        for element in level:
            element.tag = _bare(element.tag)
            element.attrib = {_bare(name): value for name, value in element.attrib.items()}
        level = [child for element in level for child in element]
    if level:
        raise UNSAFE_XML.error(depth=MAX_DEPTH)
    return root


def _bare(name: str) -> str:
    return name.rpartition("}")[2].lower()
