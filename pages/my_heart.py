"""How do I get my own heartbeat in?"""

import streamlit as st

from heartdrum.ui.kit import controls
from heartdrum.ui.kit.blocks import page_top
from heartdrum.ui.shell.frame import hand_over
from heartdrum.ui.views.recordings.upload import own_files
from heartdrum.ui.widgets.recorder import recorder
from heartdrum.ui.widgets.shelf import shelf

_WAYS = {"camera": "Camera", "strap": "Chest strap", "file": "File from a watch"}
_LEADS = {
    "camera": (
        "Two minutes with a fingertip on your phone's camera, and you hear your heart as drums.",
        "Each heartbeat fills the finger with blood, and darkens it a little. Of each picture, "
        "only its time and its mean red, green and blue leave this page.",
        "Beside a chest strap, a camera was about 7 thousandths of a second off for each beat, and "
        "about one drum stroke in ten differed. So its patterns are indicative only.",
    ),
    "strap": (
        "Two minutes with a Bluetooth chest strap, and you hear your heart as drums.",
        "A strap times the heart's own electrical signal, and is the most exact way in. Any strap "
        "that sends RR intervals, the times from beat to beat, should do.",
    ),
    "file": ("Export the single beats from your watch or its app, and drop the file here.",),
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
    lead = page_top("My heart")
    way = controls.views("heart_view", _WAYS)
    lead(*_LEADS[way])
    if way == "file":
        own_files()
        with st.expander("How to export from a watch", expanded="upload" not in st.session_state):
            st.markdown(_EXPORTS)
    else:
        recorder("camera" if way == "camera" else "strap")
    shelf("shelf")


if __name__ == "__main__":
    hand_over()
