"""Which of a file's arrays is the heart. What an array holds is judged as for any table."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from rhythm.errors import AmbiguousFileError, ReadError, Rival
from rhythm.readers import refusals
from rhythm.readers.draft import FEWEST_INTERVALS, Draft
from rhythm.readers.formats.arrays.groups import Group, Variables, grouped
from rhythm.readers.headers import meaning
from rhythm.readers.options import NO_COLUMN, ReadOptions, find_column
from rhythm.readers.source import Source
from rhythm.readers.tables.classify.questions import beats_rival
from rhythm.readers.tables.reader import read_arrays
from rhythm.readers.waves.breathing_channel import breathing_signal
from rhythm.readers.waves.channel import Channel
from rhythm.recording import Recording

# The author's own beats before those that would be found here.
_HEART_NAMES = ("beat-times", "intervals", "ecg", "pulse")
_MOST_TRIED = 12
_SAME_HEART = 0.03  # share by which two readings of it may differ in their number of beats
_SAME_SPAN = 0.1
_SAME_SPREAD, _DECILES = 0.01, np.linspace(0.1, 0.9, 9)


def read_variables(
    variables: Variables, source: Source, options: ReadOptions, draft: Draft
) -> list[Recording]:
    """Read the heart from a file's named arrays, with the breathing if another holds it."""
    groups = grouped(variables)
    if not groups:
        raise refusals.no_beats("It holds no row or column of numbers.")
    groups = [group for group in groups if len(group) >= FEWEST_INTERVALS] or groups
    if len(groups) == 1:
        return _read_group(groups[0], source, options, draft)
    names = [name for group in groups for name in group.columns]
    if options.column:
        options = replace(options, column=names[find_column(names, options.column)])
        candidates = [next(group for group in groups if options.column in group.columns)]
    else:
        named = [group for group in groups if _rank(group) < len(_HEART_NAMES)]
        candidates = sorted(named or groups, key=lambda group: (_rank(group), -len(group)))
    if options.breathing_column and options.breathing_column != NO_COLUMN:
        wanted = names[find_column(names, options.breathing_column)]
        options = replace(options, breathing_column=wanted)
    heart, recordings = _choose(candidates, source, options, draft)
    if options.breathing_column == NO_COLUMN or len(recordings) > 1:
        return recordings
    others = [group for group in groups if group is not heart]
    return [_with_breathing(recordings[0], others, options.breathing_column)]


def _rank(group: Group) -> int:
    meanings = {meaning(name.rpartition(".")[2]) or meaning(name) for name in group.columns}
    return next((i for i, name in enumerate(_HEART_NAMES) if name in meanings), len(_HEART_NAMES))


def _read_group(
    group: Group, source: Source, options: ReadOptions, draft: Draft
) -> list[Recording]:
    columns = [(name, np.array(values, np.float64)) for name, values in group.columns.items()]
    for _, values in columns:
        values[np.isinf(values)] = np.nan
    if not (columns := [column for column in columns if not np.isnan(column[1]).all()]):
        raise refusals.no_beats("All of its values are missing.")
    return read_arrays(columns, source, options, deepcopy(draft), rate_hz=group.rate_hz)


def _choose(
    candidates: list[Group], source: Source, options: ReadOptions, draft: Draft
) -> tuple[Group, list[Recording]]:
    """The group that gives beats. Several that give the same heart are no rivals."""
    found, failed = [], []
    for group in candidates[:_MOST_TRIED]:
        applies = options.breathing_column in (NO_COLUMN, *group.columns)
        own = options if applies else replace(options, breathing_column=None)
        try:
            found.append((group, _read_group(group, source, own, draft)))
        except ReadError as error:
            failed.append((group, error))
    questions = [(g, error) for g, error in failed if isinstance(error, AmbiguousFileError)]
    if not found:
        raise (questions or failed)[0][1]
    best = found[0][1][0]
    is_named = _rank(found[0][0]) < len(_HEART_NAMES)
    open_groups = [] if is_named else [g for g, error in questions if error.option == "rate_hz"]
    agreed = all(_is_same_heart(best, recordings[0]) for _, recordings in found[1:])
    if agreed and not open_groups and len(candidates) <= _MOST_TRIED:
        # A wave brings the channels that were recorded beside it.
        return next((pair for pair in found if pair[1][0].breathing), found[0])
    rivals = [_rival(group, recordings[0]) for group, recordings in found]
    names = [rival.title for rival in rivals]
    names += [next(iter(group.columns)) for group in open_groups + candidates[_MOST_TRIED:]]
    listed = ", ".join(names[: 2 * _MOST_TRIED])
    raise AmbiguousFileError(
        f"Several variables could be the heart: {listed}. Choose one as the column.",
        "column",
        rivals,
    )


def _is_same_heart(one: Recording, other: Recording) -> bool:
    """Whether they have about as many intervals, and the same spread of them."""
    first, second = (r.intervals_ms for r in (one, other))
    if abs(len(first) - len(second)) > 2 + _SAME_HEART * len(first):
        return False
    return np.allclose(np.quantile(first, _DECILES), np.quantile(second, _DECILES), _SAME_SPREAD)


def _rival(group: Group, recording: Recording) -> Rival:
    name = recording.origin.column
    name = name if name in group.columns else next(iter(group.columns))
    return beats_rival(name, {"column": name}, recording.intervals_ms / 1000)


def _with_breathing(recording: Recording, others: list[Group], wanted: str | None) -> Recording:
    """Breathing of another length joins if, at its stated rate, it lasts as long as the beats."""
    for group in others:
        for name, values in group.columns.items():
            if name == wanted and not group.rate_hz:
                raise ReadError(
                    f"{name} is not as long as the heart's column and has no sampling rate. "
                    f"Save its rate beside it, as {name}_fs."
                )
            if not group.rate_hz:
                continue
            fits = abs(len(values) / group.rate_hz / recording.end_s - 1) < _SAME_SPAN
            guessed = not (wanted or recording.breathing) and meaning(name) == "breathing" and fits
            if name == wanted or guessed:
                kept = {n: s for n, s in recording.signals.items() if s.kind != "breathing"}
                signal = breathing_signal(Channel(name, group.rate_hz, values.view))
                return replace(recording, signals={**kept, name: signal})
    return recording
