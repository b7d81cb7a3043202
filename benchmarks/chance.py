"""1,000 runs of 1,000 people, beside a plain event loop: `python -m benchmarks.chance`."""

import random
import statistics
import timeit

import sir_core

RUNS = PEOPLE = 1000
BETA, GAMMA = 0.3, 0.1


def event_loop() -> None:
    """Gillespie's method as a textbook gives it, keeping each run's course."""
    for _ in range(RUNS):
        time, susceptible, infected, course = 0.0, PEOPLE - 1, 1, []
        while infected:
            infections, recoveries = BETA * susceptible * infected / PEOPLE, GAMMA * infected
            time += random.expovariate(infections + recoveries)
            if random.random() * (infections + recoveries) < infections:
                susceptible, infected = susceptible - 1, infected + 1
            else:
                infected -= 1
            course.append((time, infected))


if __name__ == "__main__":
    scenario = sir_core.Scenario(beta=BETA, gamma=GAMMA, population=PEOPLE, infected0=1 / PEOPLE)
    turns = [
        (
            timeit.timeit(event_loop, number=1),
            timeit.timeit(lambda: sir_core.simulate(scenario, RUNS), number=1),
        )
        for _ in range(5)
    ]
    plain, ours = map(statistics.median, zip(*turns, strict=True))
    print(
        f"Event loop {1000 * plain:.0f} ms, simulate {1000 * ours:.0f} ms: "
        f"{plain / ours:.1f} times as fast"
    )
