"""Ready-made scenarios, each with its source and a time span that shows its story."""

from dataclasses import dataclass

from sir_core.model.parameters import DAYS_PER_YEAR
from sir_core.model.scenario import Scenario

WORKED, ENDEMIC, DISEASES = "Worked examples", "With births", "Diseases (illustrative)"


@dataclass(frozen=True)
class Preset:
    """A scenario worth looking at."""

    title: str
    group: str
    scenario: Scenario
    source: str
    logarithmic: bool = False
    """Whether its story, such as a fall below one person, needs a logarithmic scale."""


def _disease(title: str, basic: float, ill_days: float, days: float, published: str) -> Preset:
    scenario = Scenario(beta=basic / ill_days, gamma=1 / ill_days, infected0=1e-4, days=days)
    values = f"ℛ₀ = {basic:g} and {ill_days:g} days infectious, with nobody immune"
    return Preset(title, DISEASES, scenario, f"Illustrative: {values}. Published: {published}.")


_SPAIN = Scenario(beta=0.48, gamma=0.2, infected0=138 / 47e6, population=47e6, days=120)
_SPAIN_NOTE = "A classroom example, not a fit: 138 cases among 47 million on 1 March 2020"
_HERD = Scenario(beta=0.38, infected0=0.001, days=400)
_HERD_NOTE = (
    "A classroom example: at ℛ₀ = 3.8 the herd-immunity threshold lies between 69% and 74%."
)
_THRESHOLD_NOTE = "A classroom example of the threshold theorem (Kermack and McKendrick 1927)."
_LIFE, _MEASLES_DAYS = 76 * DAYS_PER_YEAR, 7
_MEASLES = Scenario(
    beta=15 * (1 / _MEASLES_DAYS + 1 / _LIFE),
    gamma=1 / _MEASLES_DAYS,
    mu=1 / _LIFE,
    susceptible0=0.08,
    infected0=1e-4,
    days=20 * DAYS_PER_YEAR,
)
_MEASLES_NOTE = (
    "Illustrative: ℛ₀ = 15 (published: 12–18, World J Virol 2012;1:131), 7 days infectious, "
    "and a life of 76 years."
)
_TBMM = "Theor Biol Med Model 2009;6:11"
_WJV = "World J Virol 2012;1:131"

# fmt: off
PRESETS: dict[str, Preset] = {
    "opening": Preset("A typical outbreak", WORKED, Scenario(days=120),
                      "A classroom example: the opening screen's round numbers."),
    "dies-out": Preset("It dies out: ℛₑ(0) = 0.9", WORKED,
                       Scenario(beta=0.1, susceptible0=0.9, days=120), _THRESHOLD_NOTE),
    "outbreak": Preset("It breaks out: ℛₑ(0) = 2", WORKED,
                       Scenario(beta=2 / 9, susceptible0=0.9, days=120), _THRESHOLD_NOTE),
    "spain": Preset("Spain 2020, ℛ₀ = 2.4", WORKED, _SPAIN, f"{_SPAIN_NOTE}."),
    "spain-slower": Preset("Spain 2020, ℛ₀ = 2.09", WORKED, _SPAIN.replace(beta=0.418),
                           f"{_SPAIN_NOTE}."),
    "spain-immune": Preset("Spain, with 39% immune", WORKED,
                           _SPAIN.replace(beta=0.418, susceptible0=0.6, recovered0=0.39),
                           "A classroom example: ℛ₀ = 2.09, 1% infected, 39% immune."),
    "spain-lockdown": Preset("Spain, with a lockdown", WORKED,
                             _SPAIN.replace(distancing=[(30, 90, 0.7)], days=200),
                             f"{_SPAIN_NOTE}, and contacts cut by 70% for 60 days."),
    "immune-69": Preset("ℛ₀ = 3.8, 69% immune", WORKED, _HERD.replace(recovered0=0.69),
                        _HERD_NOTE),
    "immune-74": Preset("ℛ₀ = 3.8, 74% immune", WORKED, _HERD.replace(recovered0=0.74),
                        _HERD_NOTE),
    "measles-endemic": Preset("Endemic measles", ENDEMIC, _MEASLES, _MEASLES_NOTE),
    "measles-80": Preset("Measles, 80% of newborns vaccinated", ENDEMIC,
                         _MEASLES.replace(rho=0.8, susceptible0=0.07, recovered0=0.9299,
                                          days=50 * DAYS_PER_YEAR), _MEASLES_NOTE),
    "measles-95": Preset("Measles, 95% of newborns vaccinated", ENDEMIC,
                         _MEASLES.replace(rho=0.95, days=5 * DAYS_PER_YEAR), _MEASLES_NOTE, True),
    "measles-seasonal": Preset("Measles with seasons: two-year cycles", ENDEMIC,
                               _MEASLES.replace(seasonality=0.08, susceptible0=0.0732,
                                                infected0=3.12e-4),
                               f"{_MEASLES_NOTE} β swings by 8% over the year."),
    "measles": _disease("Measles", 15, 7, 40, f"12–18 ({_WJV}) and 6–7 days ({_TBMM})"),
    "pertussis": _disease("Whooping cough", 14, 8, 50, f"10–18 and 7–10 days ({_TBMM})"),
    "chickenpox": _disease("Chickenpox", 9, 10, 80, f"7–12 and 10–11 days ({_TBMM})"),
    "mumps": _disease("Mumps", 7, 6, 50, f"7–14 and 4–8 days ({_TBMM}), or 5–7 ({_WJV})"),
    "rubella": _disease("Rubella", 6, 14, 120,
                        f"5–7 ({_WJV}) and 14 days (New Zealand immunisation guide, 2020)"),
    "polio": _disease("Polio", 6, 28, 250, f"5–7 ({_WJV}) and 28 days (Risk Anal 2013;33:703)"),
    "smallpox": _disease("Smallpox", 5, 14, 120,
                         "3.5–6 (Nature 2001;414:748) and 14 days (Emerg Infect Dis 2004;10(5))"),
    "covid19_ancestral": _disease("COVID-19, early 2020", 2.66, 8, 120,
                                  "2.41–2.94 (a systematic review, PMC9517346) and 6.5–9.5 days "
                                  "(BMJ Open 2020;10:e039856)"),
    "flu_1918": _disease("Influenza, 1918", 2, 3, 60, f"2–3 and, for flu, 2–3 days ({_TBMM})"),
    "ebola_2014": _disease("Ebola, 2014", 1.83, 5.61, 150,
                           "1.71–2.02 (Sci Data 2015;2:150019) and 5.61 days (Althaus 2014)"),
    "flu_seasonal": _disease("Seasonal influenza", 1.28, 3, 150,
                             f"R of 1.19–1.37 (Biggerstaff et al. 2014) and 2–3 days ({_TBMM})"),
}
# fmt: on
