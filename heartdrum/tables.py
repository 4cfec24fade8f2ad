"""Results as rows with readable headings, for the pages and the report."""

from collections import Counter
from collections.abc import Iterable

from heartdrum.analysis import Result
from heartdrum.text import p_text
from rhythm.chance.comparison import Comparison
from rhythm.chance.patterns import PatternTest
from rhythm.patterns.predominance import Predominance
from rhythm.patterns.statistics import PatternStatistics


def class_rows(statistics: PatternStatistics) -> list[Result]:
    return [
        {
            "Class": c.number,
            "Pattern": c.word.replace("1", "x").replace("0", "."),
            "Ratio": str(c.ratio or ""),
            "Name": ", ".join(c.names),
            "f": f,
            "f by chance": c.f_chance,
            "s": s,
        }
        for c, f, s in zip(
            statistics.classes, statistics.f.tolist(), statistics.s.tolist(), strict=True
        )
    ]


def ratio_rows(test: PatternTest) -> list[Result]:
    return [
        {
            "Ratio": str(ratio),
            **comparison_row(result),
            "Plays often": ratio in test.frequent,
            "Beyond chance": ratio in test.beyond_chance,
        }
        for ratio, result in test.by_ratio.items()
    ]


def comparison_row(result: Comparison) -> Result:
    return {
        "Original": result.observed,
        "Surrogates' mean": result.expected,
        "Effect size (SD)": result.effect_size,
        "p": result.p,
    }


def comparison_text(result: Comparison) -> str:
    effect = "" if result.effect_size is None else f"effect size {result.effect_size:.1f} SD, "
    return (
        f"Original {result.observed:.3g}, surrogates {result.expected:.3g}: "
        f"{effect}{p_text(result.p)}."
    )


def predominant_hour_rows(pairs: Iterable[tuple[Predominance, PatternTest]]) -> list[Result]:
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
