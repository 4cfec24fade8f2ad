"""A link made with a release opens the same view."""

from urllib.parse import parse_qsl

from heartdrum.ui.kit.address import from_address, to_address
from heartdrum.ui.kit.settings import spell
from tests.support import ROOT
from tools.surface.addresses import pages

# Its default may be spelled in another way, as long as every number is still understood.
FREE_DEFAULTS = {"surrogates"}
# The app opens on the recorded kit. A link that names no kit plays the same notes on it, and the
# released default can still be named. Commands and functions, which write files, keep theirs.
# Breath surrogates took sway for locking, so that default gave wrong results.
MOVED_DEFAULTS = {("kit", "ensemble"): "recorded", ("sync_surrogate", "breath"): "free"}


def test_every_page_keeps_its_address(frozen):
    assert set(frozen("addresses")["pages"]) - set(pages(ROOT)) == set()


def test_every_parameter_takes_what_it_took_and_keeps_its_default(frozen):
    defaults = from_address({}).settings
    for name, promise in frozen("addresses")["settings"].items():
        if name not in FREE_DEFAULTS:
            default = MOVED_DEFAULTS.get((name, promise["default"]), promise["default"])
            assert spell(defaults[name]) == default, name
        for text in (*promise["takes"], promise["default"]):
            view = from_address({name: text})
            assert (spell(view.settings[name]), view.notes) == (text, ()), name


def test_every_sample_model_and_selection_still_opens(frozen):
    for link in frozen("addresses")["links"]:
        view = from_address(address := dict(parse_qsl(link)))
        assert view.notes == (), link
        assert address.items() <= to_address(view).items()
