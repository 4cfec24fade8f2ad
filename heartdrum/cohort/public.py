"""Groups of real people from PhysioNet, fetched into memory with their labels."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event

from heartdrum.cohort.labels import Labels
from heartdrum.cohort.members import Member
from heartdrum.text import listed
from rhythm.chance.comparison import Progress
from rhythm.errors import HeartdrumError
from rhythm.physionet import DATABASES, UnreachableError, fetch_record
from rhythm.session import Session

_DATABASE = "meditation"
_AT_ONCE = 4
CREDIT = DATABASES[_DATABASE].credit


@dataclass(frozen=True)
class Study:
    """`view` is the one of Compare that suits it; `measure` the one that it was made for."""

    title: str
    holds: str
    records: Mapping[str, Labels]
    view: str
    measure: str | None = None


STUDIES = {
    "meditators": Study(
        "12 real meditators",
        "Eight people doing Chi meditation and four doing Kundalini yoga, each before and during.",
        {
            f"{letter}{number}{ending}": Labels(f"{letter}{number}", group, condition)
            for letter, group, people in (("C", "Chi", 8), ("Y", "yoga", 4))
            for number in range(1, people + 1)
            for ending, condition in (("pre", "before"), ("med", "during"))
        },
        "groups",
        "resonance.mean_amplitude_ms",
    ),
    "sleepers": Study(
        "11 real sleepers",
        "Eleven healthy people asleep, about six hours each.",
        {f"N{number}": Labels(f"N{number}", "sleepers", "") for number in range(1, 12)},
        "patterns",
    ),
}


@dataclass
class Arrivals:
    """What has come of a study so far, by record, and why the rest has not."""

    study: Study
    arrived: dict[str, Member] = field(default_factory=dict)
    cause: str = ""

    @property
    def members(self) -> list[Member]:
        return [self.arrived[record] for record in self.study.records if record in self.arrived]

    @property
    def missing(self) -> list[str]:
        return [record for record in self.study.records if record not in self.arrived]

    @property
    def shortfall(self) -> str:
        if not (missing := self.missing):
            return ""
        if not self.arrived:
            return f"None of the recordings arrived. {self.cause}"
        return (
            f"Only {len(self.arrived)} of {len(self.study.records)} recordings arrived, "
            f"so the results leave out {listed(missing)}. {self.cause}"
        )

    def fetch(self, progress: Progress) -> None:
        """Ask for what is missing. A bad record spoils no other; silence ends the asking."""
        wanted, give_up = self.missing, Event()

        def attempt(record: str) -> str:
            if give_up.is_set():
                return ""
            try:
                session = Session(fetch_record(_DATABASE, record), cleaned=True)
            except HeartdrumError as error:
                if isinstance(error, UnreachableError):
                    give_up.set()
                return str(error)
            self.arrived[record] = Member(session, self.study.records[record])
            return ""

        self.cause = ""
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            try:
                for done, problem in enumerate(pool.map(attempt, wanted), 1):
                    self.cause = self.cause or problem
                    progress(done / len(wanted))
            finally:
                give_up.set()  # a visitor who presses something else interrupts `progress`
