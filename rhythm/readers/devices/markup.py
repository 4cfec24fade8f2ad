"""XML from unknown sources, parsed without entities."""

from xml.etree.ElementTree import Element, ParseError

from rhythm.errors import ReadError


def refuse_entities(text: str) -> None:
    if "<!ENTITY" in text:
        raise ReadError(
            "The XML declares entities, which no device export does and which can be used to "
            "exhaust memory. Export the file again from the device's own app."
        )


def parse_xml(text: str | bytes) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    try:
        root: Element = fromstring(text)
    except (ParseError, DefusedXmlException) as error:
        raise ReadError(f"The XML is cut short or damaged ({error}). Export it again.") from None
    return root
