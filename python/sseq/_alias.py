"""This package under the name `clingo`."""

import importlib
import importlib.machinery
import sys
import types

from .core import version
from .theory import NO_C_INTERFACE

_MODULES = (
    "application ast backend configuration control core propagator script solving statistics symbol symbolic_atoms "
    "theory theory_atoms util"
)
_BOUND_TO_C = ("clingo._clingo", "clingo._internal", "clingodl", "clingcon", "clingolpx")


class _Refusal:
    """Names the cause, where a module would otherwise load clingo's own library or fail to find it."""

    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name in _BOUND_TO_C:
            raise ImportError(f"`{name}` {NO_C_INTERFACE}", name=name)


def is_answering() -> bool:
    return _Refusal in sys.meta_path


def answer_to_clingo() -> None:
    """Makes `import clingo` give this package, unless that has been imported already."""
    if "clingo" in sys.modules:
        return
    package = importlib.import_module(__name__.partition(".")[0])
    clingo = types.ModuleType("clingo", package.__doc__)
    vars(clingo).update({name: getattr(package, name) for name in package.__all__})
    vars(clingo).update(
        __all__=package.__all__,
        __file__=package.__file__,
        __path__=[],
        __spec__=importlib.machinery.ModuleSpec("clingo", None, is_package=True),
        __version__=".".join(map(str, version())),
    )
    for name in _MODULES.split():
        sys.modules[f"clingo.{name}"] = vars(clingo)[name] = importlib.import_module(f"{package.__name__}.{name}")
    sys.modules["clingo"] = clingo
    sys.meta_path.insert(0, _Refusal)
