"""What does my breath do to my heart?"""

import streamlit as st

from heartdrum.experiment import is_experiment
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import lead_place, page_title
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.recordings.upload import own_files
from heartdrum.ui.views.result import show_result
from heartdrum.ui.widgets.experiment import experiment
from heartdrum.ui.widgets.recorder import recorder
from heartdrum.ui.widgets.storage.listing import own_recordings

_WAYS = {"camera": "Camera", "strap": "Chest strap", "file": "File from a watch"}
_LEADS = {
    "experiment": "Three minutes show what your breath does to your heart: "
    "rest first, then breathe with a circle at two speeds.",
    "plain": "Two minutes of your heartbeat, and you hear it as drums.",
}
_OTHER_TASK = {
    "experiment": ("plain", "Just record, or mark my own breaths"),
    "plain": ("experiment", "Do the three-minute experiment"),
}
_GROUNDS = {
    "camera": (
        "Each heartbeat fills the finger with blood, and darkens it a little. Of each picture, "
        "only its time and its mean red, green and blue leave this page.",
        "Beside a chest strap, a camera was about 7 thousandths of a second off for each beat. "
        "That is fine for the swing. About one drum stroke in ten differed, so its patterns are "
        "indicative only.",
    ),
    "strap": (
        "A strap times the heart's own electrical signal, and is the most exact way in. Any strap "
        "that sends RR intervals, the times from beat to beat, should do.",
    ),
}
_EXPORTS = """
| Your device | What to do |
|---|---|
| Apple Watch | In Health, tap your picture, then *Export All Health Data*. Drop the zip. It holds \
a minute of beats for each Mindfulness session, and every ECG. |
| Garmin | Switch on *Log HRV* on the watch, and record an activity with a chest strap. In Garmin \
Connect on the web, choose *Export File*. |
| Polar | With a chest strap: in Polar Flow on the web, export the session's *HRV data*. |
| Suunto | Export an activity that was recorded with a chest strap, as FIT or JSON. |
| Elite HRV, HRV Logger | Export the RR intervals. |
| Fitbit, Oura, Samsung, Whoop | Their exports have averages, not single beats. Use the camera. |

Menu names change between versions. Heart rate once a second, or a daily HRV score, is not enough.
"""


def render() -> None:
    page_title("My heart")
    has_result = is_experiment(state.session().recording)
    if state.setting("heart_view") == "result" and not has_result:
        state.set_setting("heart_view", "camera")
    ways = {"result": "Result", **_WAYS, "file": "File"} if has_result else _WAYS
    way, lead = controls.views("heart_view", ways), lead_place()
    if way == "result":
        show_result(lead)
    elif way == "file":
        lead("Export the single beats from your watch or its app, and drop the file here.")
        own_files()
        with st.expander("How to export from a watch", expanded="upload" not in st.session_state):
            st.markdown(_EXPORTS)
    else:
        task = state.setting("heart_task")
        lead(_LEADS[task], *_GROUNDS[way])
        record = experiment if task == "experiment" else recorder
        record("camera" if way == "camera" else "strap")
        other, title = _OTHER_TASK[task]
        st.button(title, on_click=state.set_setting, args=("heart_task", other))
    own_recordings("own_recordings")


if __name__ == "__main__":
    hand_over()
