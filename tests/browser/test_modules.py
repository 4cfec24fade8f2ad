"""How modules and sounds reach the browser."""

import sys

import numpy as np
import soundfile
from playwright.sync_api import expect

from benchmarks.driving import serving, settle
from heartdrum.locations import APP
from heartdrum.ui.widgets.assets import assets
from tests.browser.actions import lock_the_heart, locking_map
from tests.support import ROOT

STREAMLIT = (sys.executable, "-m", "streamlit", "run", "--server.headless=true")
TRANSFERRED = """() => performance.getEntriesByType("resource")
    .filter(({ name }) => name.includes("/widgets/")).map((entry) => entry.transferSize)"""
PROBE = {
    "probe_app.py": """
from pathlib import Path
import streamlit as st
from heartdrum.ui.shell import server
from heartdrum.ui.widgets import assets, mount

assets.WIDGETS = Path(__file__).parent
if __name__ == "__main__":
    st.html("<h1 class='hd-title'>Probe</h1>")
    home = st.Page(lambda: mount.mount_module("probe", {}, "probe"), title="Home", default=True)
    st.navigation([home, st.Page(lambda: None, title="Other", url_path="other")]).run()
else:
    app = st.App(__file__, routes=server.routes())
""",
    "shared/word.js": 'export const word = "imported";',
    "probe/worker.js": 'import { word } from "../shared/word.js"; postMessage(word);',
    "probe/worklet.js": """
import { word } from "../shared/word.js";
registerProcessor(word, class extends AudioWorkletProcessor { process() {} });
""",
    "probe/probe.js": """
export default async ({ parentElement }) => {
  const beside = (name) => new URL(name, import.meta.url);
  const audio = new OfflineAudioContext(1, 1, 8000);
  await audio.audioWorklet.addModule(beside("worklet.js"));
  new AudioWorkletNode(audio, "imported");
  const sound = await audio.decodeAudioData(await (await fetch(beside("tap.flac"))).arrayBuffer());
  new Worker(beside("worker.js"), { type: "module" }).onmessage = ({ data }) => {
    parentElement.querySelector("div").append(`${data}, ${sound.duration} s`);
  };
};
""",
}


def test_streamlit_run_serves_modules_to_a_cold_deep_link_behind_a_base_path(visit, tmp_path):
    command = (*STREAMLIT, str(APP), "--server.baseUrlPath=school/heart", "--server.port")
    with serving(tmp_path / "log", command, ROOT) as server:
        page = visit(f"{server.url}/school/heart/lessons?lesson=4")
        lock_the_heart(page)
        page.close()


def test_a_second_visit_takes_every_module_from_the_cache(browser, server):
    # Not through `visit`, whose watch on requests turns the cache off.
    with browser.new_context() as context:
        sizes = []
        for page in (context.new_page(), context.new_page()):
            page.add_init_script("performance.setResourceTimingBufferSize(5000)")
            page.goto(f"{server.url}/lessons?lesson=4")
            settle(page)
            locking_map(page)
            sizes.append(page.evaluate(TRANSFERRED))
    first, second = sizes
    assert min(first) > 0
    assert second == [0] * len(first)


def test_python_and_other_versions_are_not_served(visit, server):
    fetch = visit().request.get
    module = assets().address("projector/projector.js")
    assert fetch(f"{server.url}/{module}").body() == assets().files["projector/projector.js"]
    for address in (
        module.replace(assets().version, "0" * 16),
        *map(
            assets().address,
            ("projector/__init__.py", "mount.py", "projector/", "..%2F..%2Ftext.py"),
        ),
    ):
        assert fetch(f"{server.url}/{address}").status in (400, 404), address


def test_a_widget_loads_a_worker_a_worklet_and_a_sound_from_its_folder(visit, tmp_path):
    for name, text in PROBE.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    soundfile.write(tmp_path / "probe/tap.flac", np.zeros(2000), 8000)
    # Run from the root, so that the app's settings hold.
    command = (
        *STREAMLIT,
        str(tmp_path / "probe_app.py"),
        "--server.baseUrlPath=in",
        "--server.port",
    )
    with serving(tmp_path / "log", command, ROOT) as server:
        # The default page has no name in the address, and its modules must be found too.
        page = visit(f"{server.url}/in/other")
        page.get_by_role("link", name="Home").click()
        expect(page.get_by_text("imported, 0.25 s")).to_be_visible()
        page.close()
