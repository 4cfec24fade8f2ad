"""Dropped files, as the Recordings and Compare pages share them."""

from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from heartdrum.cache import weight_bytes
from heartdrum.cohort.members import Member
from heartdrum.ui.views.recordings.answers import Batch
from rhythm.errors import ReadError
from rhythm.readers.many.reading import Reading
from rhythm.readers.source import Source


@dataclass
class DataSet:
    """`batch` is the last drop of files; its recordings are the last of the members."""

    members: list[Member]
    own: bool = False
    batch: Batch = field(default_factory=lambda: Batch([]))
    replaces: bool = False  # the batch's recordings put the earlier members aside
    number: int = 0
    study: str = ""  # the group from PhysioNet that Compare shows meanwhile
    by_label: bool | None = None  # whether stretches are the conditions; None until it is chosen


def uploaded_sources(key: str) -> list[Source]:
    files = st.session_state[key] or []
    return [Source.from_bytes(name_as_saved(file.name), file.getvalue()) for file in files]


def name_as_saved(sent: str) -> str:
    """A browser sends three characters of a file's name in code, and all others, % too, as is."""
    return sent.replace("%22", '"').replace("%0D", " ").replace("%0A", " ")


def release_uploads(key: str) -> None:
    """Streamlit would hold the files for as long as the visitor stays. Its chat input does this."""
    context = get_script_run_ctx()
    if context and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        for file in st.session_state.get(key) or []:
            remove(context.session_id, file.file_id)


def read_within_limit(batch: Batch, read: Callable[[], object]) -> None:
    """`read` reads the batch, and returns all the recordings that the visitor would then have.

    If the files or those are more than one visitor may have, the batch holds only a refusal.
    """
    allowed_mb = st.get_option("server.maxUploadSize")
    what, size_mb = "These files", sum(source.size for source in batch.sources) / 2**20
    if size_mb <= allowed_mb:
        what, size_mb = "Once read, your recordings", weight_bytes(read()) / 2**20
    if size_mb > allowed_mb:
        refusal = ReadError(
            f"{what} come to {size_mb:,.1f} MB, and one visitor may have {allowed_mb:,} MB here. "
            "Drop fewer or shorter files, or use the command line."
        )
        batch.sources, batch.readings = [], [Reading("Not opened", error=refusal)]
