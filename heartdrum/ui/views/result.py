"""What the three minutes showed."""

from heartdrum.ui.kit import state
from heartdrum.ui.kit.blocks import Lead
from heartdrum.ui.widgets.result import result_card


def show_result(lead: Lead) -> None:
    lead("")  # the card carries the headline, so that its picture does too
    if result_card(state.session(), state.options()):
        state.select(None)
        state.go_to("listen")
