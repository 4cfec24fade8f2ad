"""XML from unknown sources, parsed without entities."""

from xml.etree.ElementTree import Element

from rhythm.errors import ReadError
from rhythm.readers.damage import parsing


def refuse_entities(text: str) -> None:
    if "<!ENTITY" in text:
        raise ReadError(
            "The XML declares entities, which no device export does and which can be used to "
            "exhaust memory. Export the file again from the device's own app."
        )


def parse_xml(text: str | bytes) -> Element:
    from defusedxml.ElementTree import fromstring

    with parsing("XML file"):
        root: Element = fromstring(text)
    return root
