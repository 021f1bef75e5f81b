"""Scripts within programs."""

from ._alias import answer_to_clingo
from ._host import Script, Scripts

__all__ = ["Script", "enable_python", "register_script"]


def enable_python() -> None:
    """Lets programs run their `#script (python)` blocks, in the namespace of `__main__`.

    A script that imports `clingo` gets this package. Do not enable it for programs that you do not trust.
    """
    Scripts.are_enabled = True
    answer_to_clingo()


def register_script(name: str, script: Script, version: str = "1.0.0") -> None:
    """Hands every `#script (name)` block of this process to `script`. Nothing reads `version`."""
    Scripts.languages[name] = script
