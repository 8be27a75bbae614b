"""Words for the resources of a `relaxation`. They decide nothing."""

from schedproof.model.instance import Instance
from schedproof.model.operations import Operations


def relaxed_names(instance: Instance, operations: Operations) -> list[str]:
    """Name the resources of the relaxation, in its order, as the instance knows them."""
    unavoidable = {own[0].machine for own in operations.modes if len(own) == 1}
    names = [f"machine {machine}" for machine in sorted(m for m in unavoidable if m is not None)]
    environment = instance.definition.parsed.environment
    if environment == "o":
        names += [f"job {name}" for name in instance.ids]
    elif environment == "ps":
        names += [f"resource {number}" for number in range(len(operations.resources))]
    is_pooled = environment == "p" or any(len(own) > 1 for own in operations.modes)
    return names + ["the pool of machines"] * is_pooled
