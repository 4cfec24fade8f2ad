"""The widgets' modules and sounds, at addresses that change whenever one of them does."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from heartdrum.ui.widgets import kit_files

WIDGETS = Path(__file__).parent
# No other kind of file is read.
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".flac": "audio/flac",
    ".mp3": "audio/mpeg",
    ".ogg": "audio/ogg",
    ".wav": "audio/wav",
}
_MADE_TYPES = _MEDIA_TYPES | {".json": "application/json"}
_KEEP = {"Cache-Control": "public, max-age=31536000, immutable"}


@dataclass(frozen=True)
class Assets:
    """Held in memory: a request never names a path, and an address never changes content."""

    version: str
    files: Mapping[str, bytes]
    made: Mapping[str, Callable[[], bytes]]

    @classmethod
    def read(
        cls,
        folder: Path,
        makers: Mapping[str, Callable[[], bytes]] | None = None,
        sources: Iterable[Path] = (),
    ) -> "Assets":
        """`makers` make more files when first asked for, out of nothing but `sources`."""
        files = {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for path in sorted(folder.rglob("*"))
            if path.suffix in _MEDIA_TYPES
        }
        digest = hashlib.sha256()
        for name, content in (*files.items(), *((p.name, p.read_bytes()) for p in sources)):
            digest.update(f"{name}\0{len(content)}\0".encode() + content)
        made = {name: cache(make) for name, make in (makers or {}).items()}
        return cls(digest.hexdigest()[:16], files, made)

    def address(self, name: str) -> str:
        """Relative to the app's own address."""
        return f"widgets/{self.version}/{name}"

    def route(self, base_path: str) -> Route:
        """Also answers for other versions' addresses, which would otherwise get the app's page."""
        parts = (base_path.strip("/"), "widgets/{version}/{name:path}")
        return Route("/" + "/".join(filter(None, parts)), self._answer)

    async def _answer(self, request: Request) -> Response:
        version, name = request.path_params["version"], request.path_params["name"]
        if version != self.version or not (name in self.files or name in self.made):
            return Response(status_code=404, headers={"Cache-Control": "no-store"})
        content = (
            await run_in_threadpool(self.made[name]) if name in self.made else self.files[name]
        )
        return Response(content, media_type=_MADE_TYPES[Path(name).suffix], headers=_KEEP)


@cache
def assets() -> Assets:
    return Assets.read(WIDGETS, kit_files.makers(), kit_files.sources())
