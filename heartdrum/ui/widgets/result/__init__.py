"""The card with the result of the three minutes."""

from heartdrum.experiment.card import card_data
from heartdrum.methods.options import Options
from heartdrum.ui.widgets.mount import ignore, mount_module
from rhythm.session import Session


def result_card(session: Session, options: Options) -> bool:
    """True when Listen has just been pressed."""
    card = mount_module("result", card_data(session, options), "result", listen=ignore)
    return bool(card.get("listen"))
