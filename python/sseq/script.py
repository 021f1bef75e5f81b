"""Scripts within programs."""

from ._host import Scripts, answer_to_clingo


def enable_python() -> None:
    """Lets programs run their `#script (python)` blocks, in the namespace of `__main__`.

    A script that imports `clingo` gets this package. Do not enable it for programs that you do not trust.
    """
    Scripts.are_enabled = True
    answer_to_clingo()
