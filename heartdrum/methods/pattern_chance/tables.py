"""The test as rows with readable headings."""

from collections import Counter
from collections.abc import Iterable

from heartdrum.methods.method import Numbers
from heartdrum.methods.pattern_chance.words import why_unnamed
from rhythm.chance.comparison import Comparison
from rhythm.chance.patterns import PatternTest
from rhythm.patterns.predominance import Predominance
from rhythm.ratio import Ratio

# A faint ratio's small p would read as a finding, so only the download has it.
SHOWN = (
    "Ratio",
    "Verdict",
    "Original",
    "Surrogates' mean",
    "Effect size (SD)",
    "Score (SD)",
    "p, if judged",
)


def ratio_rows(test: PatternTest) -> list[Numbers]:
    return [
        {
            "Ratio": str(ratio),
            **comparison_row(result),
            "Score (SD)": test.scores[ratio],
            "Frequent enough": ratio in test.frequent,
            "Beyond chance": ratio in test.beyond_chance,
            "Verdict": _verdict(test, ratio),
            "p, if judged": result.p if ratio in test.frequent else None,
        }
        for ratio, result in test.by_ratio.items()
    ]


def _verdict(test: PatternTest, ratio: Ratio) -> str:
    if ratio not in test.frequent:
        return "too faint to judge"
    return "beyond chance" if ratio in test.beyond_chance else why_unnamed(test, ratio).label


def comparison_row(result: Comparison) -> Numbers:
    return {
        "Original": result.observed,
        "Surrogates' mean": result.expected,
        "Effect size (SD)": result.effect_size,
        "p": result.p,
    }


def predominant_hour_rows(pairs: Iterable[tuple[Predominance, PatternTest]]) -> list[Numbers]:
    """The pattern paper's Table 2, summed over recordings."""
    original: Counter[str] = Counter()
    surrogates: dict[str, float] = {}
    columns: dict[str, None] = {}
    for found, test in pairs:
        columns |= dict.fromkeys(map(str, test.by_ratio))
        original.update({str(ratio): hours for ratio, hours in found.hours_by_ratio.items()})
        original.update({"other": found.other_hours, "analysed": len(found.predominant)})
        for ratio, hours in test.surrogate_hours.items():
            surrogates[str(ratio or "other")] = surrogates.get(str(ratio or "other"), 0) + hours
    surrogates["analysed"] = original["analysed"]
    names = [*columns, "other", "analysed"]
    return [
        {"Series": "original", **{name: original[name] for name in names}},
        {
            "Series": "surrogates (mean)",
            **{name: round(surrogates.get(name, 0), 2) for name in names},
        },
    ]
