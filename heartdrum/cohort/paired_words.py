"""What a pairing shows, in plain words."""

import numpy as np

from heartdrum.cohort.findings import PLAIN_MEASURES
from heartdrum.cohort.members import COLUMNS
from heartdrum.cohort.pairing import PULSE, SWING, Contrast, Pairing, in_time_order
from heartdrum.methods.method import Numbers
from heartdrum.text import counted, listed, p_text
from rhythm.arrays import FloatArray

READING = "A thin line joins one person's values, and the thick line is their mean."
_UNITS = {SWING: " beats a minute", PULSE: " beats a minute"}
_FOUND_SHARE = 0.5  # of the larger swings must beat chance, or it is noise that has grown
_MOST_NAMED = 3


def sentence(pairing: Pairing) -> str:
    """The strongest contrast, and whether chance explains it."""
    simulated = [case.row["simulated"] for case in pairing.cases]
    if not any(simulated):
        return _finding(pairing)
    return f"{'These' if all(simulated) else 'Some'} hearts are simulated. {_finding(pairing)}"


def _finding(pairing: Pairing) -> str:
    name = PLAIN_MEASURES.get(pairing.measure)
    name = name.lower() if name else COLUMNS[pairing.measure]
    if (contrast := pairing.strongest) is None:
        return f"Nobody has {name} in two of these conditions, so there is nothing to pair."
    (low, low_values), (high, high_values) = _by_size(contrast)
    people, unit = len(contrast.values), _UNITS.get(pairing.measure, "")
    if np.array_equal(low_values, high_values):
        return f"For everyone, {name} was the same during “{low}” and “{high}”."
    larger = "larger" if pairing.measure == SWING else "higher"
    found = f"{name} was {larger} during “{high}” than during “{low}”"
    means = f"{_number(high_values.mean())} against {_number(low_values.mean())}{unit}"
    if people == 1:
        return f"For one person, {found}: {means}. It takes more people to tell that from chance."
    return (
        f"For {np.sum(high_values > low_values)} of {people} people, {found}: "
        f"on average {means}. {_verdict(pairing, contrast)}"
    )


def is_announced(pairing: Pairing) -> bool:
    """Whether the sentence says that the conditions differ."""
    contrast = pairing.strongest
    return bool(contrast and contrast.is_clear and _is_sway(pairing, contrast))


def _verdict(pairing: Pairing, contrast: Contrast) -> str:
    if contrast.change is None:
        return "All changed exactly alike, which cannot be tested."
    if not contrast.is_clear:
        return "Chance could give such a difference."
    is_sway = _is_sway(pairing, contrast)
    if is_sway:
        return "That is more than chance explains."
    if is_sway is None:
        return "The swings were not tested against chance, and noise can differ like that too."
    return (
        "But few of these swings follow the breath beyond chance, so that may be the pulse's own "
        "waves. Try again, keeping closely to the pacer."
    )


def _is_sway(pairing: Pairing, contrast: Contrast) -> bool | None:
    """A pulse has slow waves of its own, so even an ignored pacer shows more swing when slower."""
    if pairing.measure != SWING:
        return True
    high = _by_size(contrast)[1][0]
    verdicts = [
        c.row.get("swing.beyond_chance") for c in pairing.cases if c.labels.condition == high
    ]
    tested = [verdict for verdict in verdicts if verdict is not None]
    return sum(tested) >= _FOUND_SHARE * len(tested) if tested else None


def grounds(pairing: Pairing) -> list[str]:
    """The tests, and who is not in them."""
    said = [
        f"From “{row['From']}” to “{row['To']}”: a mean change of {row['Mean change']}, "
        f"95% interval {row['95% interval']}; paired {row['Test']}."
        for row in table(pairing)
        if row["Test"]
    ]
    if len(said) > 1:
        said.append(f"The p-values allow for these {len(said)} tests (Holm).")
    people = len({(case.labels.group, case.labels.subject) for case in pairing.cases})
    if (contrast := pairing.strongest) and (missing := people - len(contrast.values)):
        said.append(
            f"{missing} of the {people} people lack{'s' * (missing == 1)} a value for "
            f"“{contrast.first}” or “{contrast.second}”, and so cannot be paired there."
        )
    measured = {name for line in pairing.lines for name in line.values}
    lacking = [f"“{name}”" for name in in_time_order(pairing.cases) if name not in measured]
    if lacking and pairing.measure == SWING:
        named = (
            listed(lacking) if len(lacking) <= _MOST_NAMED else counted(len(lacking), "condition")
        )
        said.append(f"There is no swing for {named}: that takes breaths whose times are known.")
    unclear = sum(case.row.get("swing.beyond_chance") is False for case in pairing.cases)
    if unclear and pairing.measure == SWING:
        said.append(
            f"Chance could give {unclear} of the swings. They are counted all the same, as leaving "
            "out the small ones would make the means too large."
        )
    if pairing.contrasts:
        said.append("If everyone went in the same order, time itself may have made a difference.")
    return said


def table(pairing: Pairing) -> list[Numbers]:
    """A row for each contrast."""
    return [
        {
            "From": c.first,
            "To": c.second,
            "People": len(c.values),
            "Mean change": _number(float(np.diff(c.values).mean())),
            "95% interval": c.change and " to ".join(map(_number, c.change.limits)),
            "Test": None
            if c.change is None or c.p is None
            else f"t({c.change.freedom}) = {c.change.t:.2f}, {p_text(c.p)}",
        }
        for c in pairing.contrasts
    ]


def _by_size(contrast: Contrast) -> list[tuple[str, FloatArray]]:
    """The two conditions with their values, the one with the lower mean first."""
    both = zip((contrast.first, contrast.second), contrast.values.T, strict=True)
    return sorted(both, key=lambda own: float(own[1].mean()))


def _number(value: float) -> str:
    return f"{value:z,.{0 if abs(value) >= 1000 else 1 if abs(value) >= 1 else 2}f}"
