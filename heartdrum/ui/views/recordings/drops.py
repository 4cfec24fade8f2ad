"""Dropped files, as the Recordings and Compare pages share them."""

from dataclasses import dataclass, field

import streamlit as st

from heartdrum.cohort.members import Member
from heartdrum.ui.views.recordings.answers import Batch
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


def uploaded_sources(key: str) -> list[Source]:
    return [Source.from_bytes(file.name, file.getvalue()) for file in st.session_state[key] or []]
