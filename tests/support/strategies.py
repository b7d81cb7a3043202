"""Scenarios for property tests."""

from hypothesis import assume
from hypothesis import strategies as st

from sir_core import Scenario, SensitiveError, SolverError, endemic_equilibrium, solve, time_span


def magnitudes(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


_DAY = st.sampled_from([0, 20, 20.5, 300]) | st.integers(0, 200)
_SHARE = st.sampled_from([0, 0.3, 0.6, 1])
_PERIOD = st.builds(
    lambda day, length, cut: (day, day + length, cut), _DAY, st.integers(1, 400), _SHARE
)
_INTERVENTIONS = st.just({}) | st.fixed_dictionaries(
    {
        "distancing": st.lists(_PERIOD, max_size=3),
        "vaccinate": st.lists(st.tuples(_DAY, _SHARE), max_size=2),
    }
)


BIOLOGY = st.fixed_dictionaries(
    {
        "latent_days": st.sampled_from([0, 0.5, 4, 30]),
        "omega": st.sampled_from([0, 0, 3e-4, 0.02]),
        "seasonality": st.sampled_from([0, 0, 0.2, 1]),
        "fatality": st.sampled_from([0, 0.02]),
        "imported": st.sampled_from([0, 0, 0, 1.5]),
        "vaccination_rate": st.sampled_from([0, 0, 0, 0.004]),
    }
)


@st.composite
def ordinary(draw, births=True, interventions=True):
    """What an explicit method can follow in a moment."""
    infected = draw(magnitudes(-9, -0.1))
    return Scenario(
        beta=draw(magnitudes(-1.5, 0.5)),
        gamma=draw(magnitudes(-2, 0)),
        mu=draw(st.just(0) | magnitudes(-5, -1.5)) if births else 0,
        rho=draw(st.sampled_from([0, 0.3, 0.9, 1])),
        infected0=infected,
        recovered0=(1 - infected) * draw(st.sampled_from([0, 0, 0.2, 0.7])),
        days=draw(magnitudes(1, 3.5)),
        **(draw(_INTERVENTIONS) if interventions else {}),
    )


@st.composite
def anything(draw):
    """The whole of the limits, edges and absurdly small values included."""
    rate = st.sampled_from([0, 0.1, 100]) | magnitudes(-3, 2) | magnitudes(-300, 0)
    share = st.sampled_from([0, 1]) | st.floats(0, 1) | magnitudes(-120, 0)
    infected = draw(share)
    return Scenario(
        beta=draw(rate),
        gamma=draw(rate),
        mu=draw(st.sampled_from([0, 0, 1]) | magnitudes(-6, 0) | magnitudes(-300, 0)),
        rho=draw(share),
        infected0=infected,
        recovered0=(1 - infected) * draw(share),
        population=draw(st.sampled_from([2, 1e6, 1e10])),
        days=draw(st.sampled_from([None, 73000]) | magnitudes(-9, 4.8)),
        **draw(_INTERVENTIONS),
        **draw(st.just({}) | BIOLOGY),
    )


def solved_unless_restless(scenario):
    """Only hundreds of waves, or sensitive seasons, may be refused."""
    try:
        return solve(scenario)
    except SensitiveError:
        assume(False)
    except SolverError:
        endemic = endemic_equilibrium(scenario.replace(seasonality=0))
        periods = [endemic and endemic.period, scenario.seasonality and 365]
        assume(not any(period and time_span(scenario) > 150 * period for period in periods))
        raise
