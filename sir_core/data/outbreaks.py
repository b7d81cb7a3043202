"""Three outbreaks whose counts have been published."""

from dataclasses import dataclass

from sir_core.fitting.counts import Counts, Kind


@dataclass(frozen=True)
class Outbreak:
    """Counts at even steps, and what is known about them from elsewhere."""

    title: str
    what: str
    source: str
    kind: Kind
    step: int
    values: tuple[int, ...]
    known: dict[str, float]
    """The parameters to hold fixed in a fit."""

    @property
    def counts(self) -> Counts:
        """The series, whose first count is one step after day 0."""
        return Counts.of(
            [self.step * (n + 1) for n in range(len(self.values))], self.values, self.kind
        )


# fmt: off
OUTBREAKS = {
    "school": Outbreak(
        "Influenza, English boarding school, 1978",
        "Boys in bed on each day from 22 January, out of 763.",
        "BMJ 1978;1:587, read off its graph.",
        "prevalence", 1,
        (3, 8, 28, 76, 222, 293, 257, 237, 192, 126, 70, 28, 12, 5),
        {"population": 763, "infected0": 1 / 763},
    ),
    "bombay": Outbreak(
        "Plague, Bombay, 1905–06",
        "Deaths in each week from 17 December: Kermack and McKendrick’s own example.",
        "J Hygiene 1907;7, Table IX. γ = 4.11 a week, from Earn, Park and Bolker 2024.",
        "removals", 7,
        (8, 10, 12, 16, 24, 48, 51, 92, 124, 178, 280, 387, 442, 644, 779,
         702, 695, 870, 925, 802, 578, 404, 296, 162, 106, 64, 46, 35, 27, 28),
        {"gamma": 4.11 / 7},
    ),
    "niamey": Outbreak(
        "Measles, Niamey, 2003–04",
        "New cases in each fortnight, in one district.",
        "Grais et al. 2006.",
        "incidence", 14,
        (22, 27, 64, 84, 116, 172, 173, 651, 786, 1041, 842, 903, 745, 211, 83, 11),
        {"gamma": 1 / 14},
    ),
}
# fmt: on
