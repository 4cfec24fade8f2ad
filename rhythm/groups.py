"""Statistics across recordings: correlation, the paired test, and the group x session ANOVA."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rhythm.arrays import FloatArray
from rhythm.errors import NotEnoughDataError


@dataclass(frozen=True)
class Correlation:
    """Pearson's r over `count` pairs."""

    r: float
    count: int

    @property
    def p(self) -> float:
        """The two-sided p-value, by Student's t with `count` - 2 degrees of freedom."""
        from scipy.special import betainc

        return float(betainc((self.count - 2) / 2, 0.5, max(0.0, 1 - self.r**2)))


@dataclass(frozen=True)
class Effect:
    """An F test. For two levels F is the square of Student's t."""

    f: float
    freedom: tuple[int, int]
    p: float


@dataclass(frozen=True)
class Anova:
    """The three effects of a group x session ANOVA.

    An effect is None where the design has only one level of it, or the values do not vary.
    """

    group: Effect | None
    session: Effect | None
    interaction: Effect | None


@dataclass(frozen=True)
class Change:
    """The paired t test. `limits` hold the true mean change with 95% confidence."""

    mean: float
    limits: tuple[float, float]
    t: float
    freedom: int
    p: float


def paired_change(first: FloatArray, second: FloatArray) -> Change | None:
    """Run the two-sided paired t test on the change from `first` to `second`.

    None with under two pairs, or if all change alike.
    """
    from scipy.special import stdtr, stdtrit

    changes, freedom = second - first, len(first) - 1
    if freedom < 1 or np.ptp(changes) < 1e-9:
        return None
    mean, error = float(changes.mean()), float(changes.std(ddof=1) / np.sqrt(len(changes)))
    reach, t = float(stdtrit(freedom, 0.975)) * error, mean / error
    return Change(
        mean, (mean - reach, mean + reach), t, freedom, float(2 * stdtr(freedom, -abs(t)))
    )


def holm(ps: Sequence[float]) -> list[float]:
    """Each p-value, raised to allow for the number of tests (Holm's step-down rule)."""
    order = np.argsort(ps)
    raised = np.maximum.accumulate(np.array(ps)[order] * np.arange(len(ps), 0, -1))
    return [min(1.0, float(p)) for p in raised[np.argsort(order)]]


def correlation(
    first: Sequence[float | None], second: Sequence[float | None]
) -> Correlation | None:
    """Pearson's r over the pairs that have both values; None with under three, or no variation."""
    pairs = np.array([first, second], dtype=float)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    if pairs.shape[1] < 3 or (np.ptp(pairs, axis=1) < 1e-12).any():
        return None
    return Correlation(float(np.corrcoef(pairs)[0, 1]), pairs.shape[1])


def mixed_anova(groups: Sequence[FloatArray]) -> Anova:
    """Run an ANOVA with groups between subjects and sessions within them.

    Each array is subjects x sessions. Sums of squares are type III, so unequal groups weigh
    equally. One group gives the paired comparison and one session the comparison between groups.
    With more than two sessions, sphericity is assumed.
    """
    sizes = np.array([len(group) for group in groups])
    if len(groups) == 0 or sizes.min() < 2:
        raise NotEnoughDataError("Each group needs at least two subjects with every session.")
    sessions, spare = groups[0].shape[1], int(sizes.sum()) - len(groups)
    levels = [group.mean(axis=1, keepdims=True) for group in groups]
    changes = [group - level for group, level in zip(groups, levels, strict=True)]

    def squares(parts: list[FloatArray]) -> tuple[float, float]:
        means = np.array([part.mean(axis=0) for part in parts])
        between = sizes @ (means - sizes @ means / sizes.sum()) ** 2
        return float(between.sum()), float(
            sum(((part - part.mean(axis=0)) ** 2).sum() for part in parts)
        )

    (group, subject_error), (interaction, error) = squares(levels), squares(changes)
    unweighted = np.mean([change.mean(axis=0) for change in changes], axis=0)
    session = float((unweighted**2).sum() * len(groups) ** 2 / (1 / sizes).sum())
    return Anova(
        _effect(group, len(groups) - 1, subject_error, spare),
        _effect(session, sessions - 1, error, spare * (sessions - 1)),
        _effect(interaction, (len(groups) - 1) * (sessions - 1), error, spare * (sessions - 1)),
    )


def _effect(squares: float, freedom: int, error: float, error_freedom: int) -> Effect | None:
    from scipy.special import fdtrc

    if freedom == 0 or error < 1e-18:
        return None
    f = squares / freedom / (error / error_freedom)
    return Effect(f, (freedom, error_freedom), float(fdtrc(freedom, error_freedom, f)))
