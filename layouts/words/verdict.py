"""What happens and why, in a sentence or two, read from the story of the solved curve."""

import math

import sir_core
from layouts.view_model import ViewModel
from layouts.words.formats import duration, moment, number, reproduction
from sir_core.analysis.closed_forms import closed_epidemic

SENTENCES = {
    # When little can happen
    "spark": "Nobody is infected, so there is no epidemic; one case would start one.",
    "no spark": "Nobody is infected, so there is no epidemic; one case would not start one.",
    "no contact": "Nobody passes it on (β = 0), so nothing spreads and the first cases fade away.",
    "no contact, no cure": "Nobody passes it on (β = 0), and the first cases stay ill for ever.",
    "no fuel": "Nobody is susceptible, so nothing spreads and the first cases simply recover.",
    "no fuel, no cure": "Nobody is susceptible, and the first cases stay ill for ever.",
    "no cure": "Nobody recovers, so cases only add up.",
    "no cure, total": "Nobody recovers, so cases only add up, to {total} in all.",
    # One outbreak, left alone
    "outbreak": "Each case infects {each} at first, so it spreads until susceptibles run short "
    "{when}, and infects {total} in all.",
    "outbreak, latent": "Each case infects {each} at first, after a wait, so it spreads more "
    "slowly and infects {total} in all.",
    "threshold": "Each case infects {each}, exactly the threshold, so it fades slowly and infects "
    "{total} in all.",
    "herd": "Too few are susceptible for an outbreak: each case infects {each}, so it dies out "
    "after infecting {total}.",
    "weak": "Each case infects {each}, too few to replace itself, so it dies out after infecting "
    "{total}.",
    # The course of any other
    "never spreads": "It never spreads.",
    "only exposed": "It never spreads, though those who are already exposed fall ill.",
    "not yet": "It does not spread in this span.",
    "no wave": "It makes no real wave.",
    "rises": "It rises to {height} ill.",
    "still rising": "It is still rising when the span ends, with {height} ill.",
    "one wave": "It peaks at {height} {when}.",
    "overshoot": "It overshoots once, slightly, to {height}.",
    "rebound": "It falls, and then rebounds to {height} {when}.",
    "two waves": "It peaks at {first} {first_when}, falls, and rebounds to {height} {when}.",
    "shrinking waves": "It comes in shrinking waves, from {height} {when}.",
    "waves": "It comes in waves, and the highest is {height} {when}.",
    "waves, so far": "It comes in waves, and the highest in this span is {height} {when}.",
    "irregular": "It comes in irregular waves.",
    # How it ends
    "ends": "It infects {total} in all.",
    "ends, managed": "It infects {total}; left alone it would infect {unchecked}.",
    "lingers": "Imported cases keep it going until nobody is left to infect.",
    "dies out": "In the long run cases do not replace themselves, so it dies out.",
    "dies out, vaccine": "Vaccination leaves too few susceptible, so it is eliminated.",
    "dies out, fatality": "Deaths leave too few to infect, so it dies out.",
    "dies out, seasonality": "The low season undoes its growth, so it dies out.",
    "later": "That lies beyond this span.",
    "settles": "It never ends, and settles with {level} ill.",
    "settles, mu": "Births refill the susceptibles, so it settles with {level} ill.",
    "settles, omega": "Immunity fades, so it never ends, and settles with {level} ill.",
    "settles, imported": "Imported cases keep it going, and it settles with {level} ill.",
    "recurs": "It never ends, and varies with the seasons.",
    "recurs, mu": "Births refill the susceptibles, so it keeps returning.",
    "recurs, omega": "Immunity fades, so it keeps returning.",
    "recurs, imported": "Imported cases keep it going, and it varies with the seasons.",
}
Claim = tuple[str, dict[str, float]]
"""The key of a sentence, and the number for each of its slots."""


def claims(shown: ViewModel) -> list[Claim]:
    """What is to be said, before it is put into words."""
    scenario, summary = shown.scenario, shown.summary
    transmission, removal, *_ = scenario.rates
    total = {} if summary.final_size is None else {"total": summary.final_size}
    if not scenario.infects:
        return [("spark" if summary.growth_rate > 0 else "no spark", {})]
    cure = "" if removal else ", no cure"
    if not (transmission or scenario.model.imports):
        return [(f"no contact{cure}", {})]
    if not (scenario.susceptible0 or scenario.renews):
        return [(f"no fuel{cure}", {})]
    if not removal:
        return [("no cure, total" if total else "no cure", total)]
    if scenario.closed and not scenario.intervenes:
        each = {"each": summary.effective_reproduction_number, "when": summary.peak_time}
        return [(_left_alone(shown), each | total)]
    return [_course(shown), *_ending(shown)]


def _left_alone(shown: ViewModel) -> str:
    """Closed forms tell this story, however faint the rise."""
    growth = shown.summary.growth_rate
    if growth > 0:
        return "outbreak, latent" if shown.scenario.sigma else "outbreak"
    if growth == 0:
        return "threshold"
    return "herd" if sir_core.growth_rate(shown.scenario, 1.0) > 0 else "weak"


def _course(shown: ViewModel) -> Claim:
    story, summary, whole = shown.solution.story, shown.summary, shown.solution.course.whole
    waves, level = story.waves, story.level
    if shown.sensitive_after is not None:
        return "irregular", {}
    if not story.spreads:
        never = "only exposed" if shown.scenario.start.get("E") else "never spreads"
        return never if whole or _stays_low(shown) else "not yet", {}
    if story.highest_at_the_end:
        arrived = level is not None and abs(summary.peak_infected / level - 1) < 0.01
        return "rises" if arrived else "still rising", {"height": summary.peak_infected}
    if not waves:
        return "no wave", {}
    day, height = max(waves, key=lambda wave: wave.height)
    slots = {"height": height, "when": day}
    if len(waves) > 2:
        return (
            "shrinking waves" if story.shrinking else "waves" if whole else "waves, so far",
            slots,
        )
    if len(waves) == 2:
        (first_day, first), (day, height) = waves
        return "two waves", {"first": first, "first_when": first_day, "height": height, "when": day}
    if height < summary.peak_infected * (1 - 1e-6):
        return "rebound", slots
    slight = level is not None and level < height < 1.1 * level and not story.period
    return "overshoot" if slight and not shown.scenario.intervenes else "one wave", slots


def _stays_low(shown: ViewModel) -> bool:
    """Whether a case would not replace itself even in the high season with everyone susceptible."""
    highest = shown.summary.basic_reproduction_number * (1 + shown.scenario.seasonality)
    return highest <= 1 and not shown.scenario.model.imports


def _ending(shown: ViewModel) -> list[Claim]:
    story, total = shown.solution.story, shown.summary.final_size
    if story.ending == "ends":
        if total is None:  # It could not be followed so far.
            return []
        unchecked = closed_epidemic(shown.scenario).final_size if shown.scenario.closed else total
        changed = shown.amount(unchecked) != shown.amount(total)
        return [("ends, managed" if changed else "ends", {"total": total, "unchecked": unchecked})]
    vaccine = {"rho", "vaccination_rate"} & {*story.cause}
    key = ", ".join((story.ending, *(("vaccine",) if vaccine else story.cause)))
    claim = (key if key in SENTENCES else story.ending, {"level": story.level or 0.0})
    unfinished = story.ending in ("dies out", "lingers") and not story.faded
    return [claim, ("later", {})] if unfinished else [claim]


def verdict(shown: ViewModel) -> str:
    """What happens, and why."""

    def write(slot: str, value: float) -> str:
        if slot == "each":
            count = reproduction(value)
            return f"{count} other" if count == "1" else f"{count} others"
        return moment(value) if slot.endswith("when") else shown.amount(value)

    return " ".join(
        [
            SENTENCES[key].format_map({slot: write(slot, value) for slot, value in slots.items()})
            for key, slots in claims(shown)
        ]
    )


def caveat(shown: ViewModel) -> str:
    """Where shares of people stop describing whole people."""
    scenario, day = shown.scenario, shown.summary.extinction_time
    if shown.sensitive_after is not None:
        since = duration(shown.sensitive_after, 1)
        return (
            f"After about {since} this is too sensitive for exact values: trust only the pattern."
        )
    if scenario.model.imports:
        return ""
    if day is not None and day < math.inf:
        when = f"{day:,.0f}" if day >= 10 else number(round(day, 2), 2)
        final = scenario.plain or (
            shown.solution.course.whole
            and all(wave.day < day for wave in shown.solution.story.waves)
        )
        fate = "would have ended there" if final else "would not come back"
        return f"Cases fall below one person on day {when}: a real outbreak {fate}."
    if 0 < shown.summary.peak_infected * scenario.population < 1:
        return "Cases are below one person from day 0: a real outbreak would never have begun."
    return ""
