"""Channels from a table with one row for each sample."""

import numpy as np

from rhythm.errors import AmbiguousFileError
from rhythm.readers.assemble import Draft
from rhythm.readers.limits import MAX_SAMPLES, check_limit
from rhythm.readers.options import ReadOptions
from rhythm.readers.tables.headers import meaning
from rhythm.readers.tables.roles import Roles, clock_unit_s
from rhythm.readers.tables.table import Column, Table
from rhythm.readers.waveforms.channels import Channel, from_channels
from rhythm.recording import Recording

_GAP_S = 0.5


def read_wave(table: Table, roles: Roles, options: ReadOptions, draft: Draft) -> Recording:
    columns = [
        c
        for c in table.columns
        if c is roles.column
        or (
            not c.rises
            and meaning(c.header) not in ("flag", "valid", "ignored", "intervals", "heart-rate")
        )
    ]
    rows = np.isfinite(roles.column.values)
    rows[list(roles.column.unreadable)] = True
    places, start_s, rate_hz = None, 0.0, options.rate_hz
    if rate_hz is None:
        if roles.clock is None:
            raise AmbiguousFileError(
                f"{roles.column.name.capitalize()} looks like a sampled wave, but the file does "
                "not give its sampling rate. Give the rate in Hz (a Polar H10 has 130).",
                "rate_hz",
            )
        rows &= np.isfinite(roles.clock.values)
        times_s = roles.clock.values[rows] * clock_unit_s(roles.clock)
        start_s = float(times_s[0]) if 0 < times_s[0] < 1e6 and not roles.clock.is_stamp else 0.0
        steps_s = np.diff(times_s)
        steady = np.abs(steps_s) < max(_GAP_S, 3 * np.median(steps_s))
        if steps_s[steady].sum() <= 0:
            raise AmbiguousFileError(
                "The time column does not advance. Give the sampling rate.", "rate_hz"
            )
        rate_hz = float(f"{steady.sum() / steps_s[steady].sum():.7g}")
        # One wrong stamp jumps back and forth; only a jump that lasts is a gap.
        lasting = ~steady & (steps_s > 0) & np.r_[True, steady[:-1]] & np.r_[steady[1:], True]
        if lasting.any():
            places = np.r_[0, np.cumsum(np.where(lasting, np.round(steps_s * rate_hz), 1))].astype(
                np.int64
            )
            check_limit(places[-1], MAX_SAMPLES, "samples, gaps included")

    def channel(column: Column) -> Channel:
        values = column.values[rows].astype(np.float32)
        if places is not None:
            spread = np.full(places[-1] + 1, np.nan, np.float32)
            spread[places], values = values, spread
        return Channel(column.name, rate_hz, lambda: values, start_s=start_s)

    guess = (
        columns.index(roles.column)
        if meaning(roles.column.header) not in ("ecg", "pulse")
        else None
    )
    if roles.content == "breathing":
        guess = None
    return from_channels([channel(column) for column in columns], options, draft, guess)
