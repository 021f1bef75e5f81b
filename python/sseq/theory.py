"""In clingo, the bridge to theories that are written in C. sseq has no C interface."""

NO_C_INTERFACE = (
    "needs clingo's C interface, which sseq does not have; `&diff` is built in, and other theories can be "
    "propagators in Python"
)


class Theory:
    """It can be named and subclassed, so that an application fails only where it makes one."""

    def __init__(self, prefix: str, *library: object) -> None:
        raise NotImplementedError(f"the theory `{prefix}` {NO_C_INTERFACE}")
