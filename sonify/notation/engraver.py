"""MEI to SVG, with verovio."""

import re
import threading
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from rhythm.errors import HeartdrumError
from sonify.notation.fonts import reachable

_LOCK = threading.Lock()  # a toolkit holds one document at a time
_OPTIONS = {
    "breaks": "none",
    "adjustPageHeight": True,
    "svgViewBox": True,
    "svgFormatRaw": True,
    "svgRemoveXlink": True,
    "header": "none",
    "footer": "none",
    "spacingNonLinear": 0.0,
    "spacingStaff": 0,
    "pageMarginTop": 6,
    "pageMarginBottom": 6,
    "pageMarginLeft": 6,
    "pageMarginRight": 6,
    "xmlIdChecksum": True,
}


def engrave(mei: str, spacing: float) -> str:
    """Engrave MEI as SVG, in one system that is as wide as its notes need.

    It takes the colour of the text around it.
    """
    with _LOCK:
        toolkit = _toolkit()
        toolkit.setOptions({"spacingLinear": spacing})
        if not toolkit.loadData(mei):
            raise HeartdrumError("These beats could not be engraved. Try the box notation.")
        svg: str = toolkit.renderToSVG(1)
    return re.sub(r"<desc>.*?</desc>| color=\"black\"", "", svg[svg.index("<svg") :]).replace(
        "<svg ", '<svg fill="currentColor" ', 1
    )


@cache
def _toolkit() -> Any:
    import verovio

    verovio.enableLog(verovio.LOG_OFF)
    # The default font path is known only to the thread that imported verovio.
    toolkit: Any = verovio.toolkit(False)
    fonts = Path(str(files("verovio") / "data"))
    if toolkit.setResourcePath(str(reachable(fonts))) is False:
        raise HeartdrumError(
            f"The music fonts in {fonts} cannot be read. Install Heartdrum again, in a folder "
            "whose path has only the letters A to Z. The box notation needs no fonts."
        )
    toolkit.setOptions(_OPTIONS)
    return toolkit
