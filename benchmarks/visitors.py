"""Visitors without browsers: they speak Streamlit's protocol, so only the server is measured."""

import asyncio
import json
import time
import urllib.request
import uuid
from dataclasses import dataclass, field
from http.cookies import SimpleCookie

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_UNFINISHED = ForwardMsg.FINISHED_EARLY_FOR_RERUN


@dataclass
class Answer:
    """`drawn_s` is when the last picture or control came, and `complete_s` the end of the run.

    What a page adds after it has replaced "Testing against chance…" belongs to its verdict.
    """

    drawn_s: float = 0.0
    complete_s: float = 0.0
    sent_bytes: int = 0
    elements: list[Element] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(element.html.body for element in self.elements)

    @property
    def failed(self) -> bool:
        return 'hd-error"' in self.text or any(e.HasField("exception") for e in self.elements)


class Visitor:
    def __init__(self, url: str, socket: ClientConnection) -> None:
        self.url, self._socket = url, socket
        self._session = self._query = ""

    @classmethod
    async def arrive(cls, url: str) -> "Visitor":
        stream = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        options = {"max_size": None, "ping_interval": None, "proxy": None, "open_timeout": 120}
        return cls(url, await connect(stream, subprotocols=["streamlit"], **options))

    async def leave(self) -> None:
        await self._socket.close()

    async def open(self, page: str, query: str | None = None) -> Answer:
        """Without a `query`, the address stays as the app has left it."""
        return await self._run(ClientState(page_name=page, query_string=query or self._query))

    async def upload(self, page: str, on: Answer, files: dict[str, bytes]) -> Answer:
        state = ClientState(page_name=page, query_string=self._query)
        drop = [e.file_uploader for e in on.elements if e.HasField("file_uploader")][-1]
        listed = state.widget_states.widgets.add(id=drop.id).file_uploader_state_value
        for name, content in files.items():
            file_id = await asyncio.to_thread(self._put, name, content)
            listed.uploaded_file_info.add(name=name, size=len(content), file_id=file_id)
        return await self._run(state)

    def _put(self, name: str, content: bytes) -> str:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{self.url}/_stcore/health") as health:
            token = SimpleCookie(health.headers["Set-Cookie"])["_streamlit_xsrf"].value
        file_id = str(uuid.uuid4())
        head = f'--{file_id}\r\nContent-Disposition: form-data; name="file"; filename="{name}"'
        request = urllib.request.Request(
            f"{self.url}/_stcore/upload_file/{self._session}/{file_id}",
            f"{head}\r\n\r\n".encode() + content + f"\r\n--{file_id}--\r\n".encode(),
            {
                "Content-Type": f"multipart/form-data; boundary={file_id}",
                "Cookie": f"_streamlit_xsrf={token}",
                "X-Xsrftoken": token,
            },
            method="PUT",
        )
        direct.open(request).close()
        return file_id

    async def acknowledge(self, answer: Answer, page: str) -> None:
        """Tell the server that the tab holds its recordings, as `storage.js` does."""
        widgets = (e.bidi_component for e in answer.elements if e.HasField("bidi_component"))
        storage = [widget for widget in widgets if widget.component_name.endswith("storage")][-1]
        data = json.loads(storage.bytes)
        changes = [change_id for change_id, _ in data["changes"]]
        state = ClientState(page_name=page, query_string=self._query)
        receipt = json.dumps({"receipt": {"changes": changes}})
        state.widget_states.widgets.add(id=storage.id, json_value=receipt)
        await self._run(state)

    async def _run(self, state: ClientState) -> Answer:
        answer, started = Answer(), time.perf_counter()
        testing = judged = False
        await self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        async for frame in self._socket:
            message, now_s = ForwardMsg.FromString(frame), time.perf_counter() - started
            answer.sent_bytes += len(frame)
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self._session = message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif kind == "delta" and message.delta.HasField("new_element"):
                answer.elements.append(element := message.delta.new_element)
                if "hd-lead" in element.html.body:
                    judged = testing
                    testing = testing or "Testing against chance…" in element.html.body
                if not judged and element.WhichOneof("type") not in ("html", "empty", "progress"):
                    answer.drawn_s = now_s
            elif kind == "script_finished" and message.script_finished != _UNFINISHED:
                answer.complete_s = now_s
                break
        return answer
