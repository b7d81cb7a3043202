"""A model for one population, written out again for each of several groups."""

from functools import lru_cache

from sir_core.model.compartments import Flow, Model
from sir_core.model.expressions import Expression, call, substitute, total


@lru_cache(maxsize=64)
def stratified(model: Model, count: int, own: tuple[str, ...]) -> Model:
    """Each compartment, and each parameter in `own`, gets a group's number: "S 0", "gamma 2".

    Amounts are shares of their own group. In an infection, I becomes the sum over the groups j of
    their I times the parameter "mixing i j".
    """
    groups = range(count)

    def in_group(one: Flow, i: int) -> Flow:
        meanings: dict[str, Expression] = {
            name: f"{name} {i}" for name in (*model.compartments, *own)
        }
        if one.target in model.infected and one.source not in model.infected:
            meanings["I"] = total(call("*", f"mixing {i} {j}", f"I {j}") for j in groups)
        source, target = (name and f"{name} {i}" for name in (one.source, one.target))
        return Flow(one.name, source, target, substitute(one.rate, meanings))

    return Model(
        tuple(f"{name} {i}" for name in model.compartments for i in groups),
        tuple(in_group(one, i) for one in model.flows for i in groups),
        tuple(f"{name} {i}" for name in model.infected for i in groups),
        model.definitions,
    )
