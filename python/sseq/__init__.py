"""An answer set solver with clingo's interface, which also says why a program has no answer set.

`import sseq as clingo` is enough for one file, and `import sseq.as_clingo` for a whole process.
`solve` and `Control.explain` go beyond clingo.
"""

from . import ast, script, theory, util
from ._core import VERSION as __version__
from .application import Application, ApplicationOptions, Flag, clingo_main
from .backend import Backend, BackendType, HeuristicType, Observer, TheorySequenceType
from .configuration import Configuration
from .control import Control
from .core import Logger, MessageCode, TruthValue, version
from .explanation import Conflict, Count, Explanation, Hint, Instance, Nearest, Repair, Share, Suspect, Undone
from .plans import Bound, Changes, Misses, Violation
from .propagator import (
    Assignment,
    PropagateControl,
    PropagateInit,
    Propagator,
    PropagatorCheckMode,
    PropagatorUndoMode,
    Trail,
)
from .solution import Solution, solve
from .solving import Model, ModelType, SolveControl, SolveHandle, SolveResult
from .statistics import StatisticsArray, StatisticsMap, StatisticsValue
from .symbol import Function, Infimum, Number, String, Supremum, Symbol, SymbolType, Tuple_, parse_term
from .symbolic_atoms import SymbolicAtom, SymbolicAtoms
from .theory_atoms import TheoryAtom, TheoryElement, TheoryTerm, TheoryTermType

__all__ = [
    "Application",
    "ApplicationOptions",
    "Assignment",
    "Backend",
    "BackendType",
    "Bound",
    "Changes",
    "Configuration",
    "Conflict",
    "Control",
    "Count",
    "Explanation",
    "Flag",
    "Function",
    "HeuristicType",
    "Hint",
    "Infimum",
    "Instance",
    "Logger",
    "MessageCode",
    "Misses",
    "Model",
    "ModelType",
    "Nearest",
    "Number",
    "Observer",
    "PropagateControl",
    "PropagateInit",
    "Propagator",
    "PropagatorCheckMode",
    "PropagatorUndoMode",
    "Repair",
    "Share",
    "Solution",
    "SolveControl",
    "SolveHandle",
    "SolveResult",
    "StatisticsArray",
    "StatisticsMap",
    "StatisticsValue",
    "String",
    "Supremum",
    "Suspect",
    "Symbol",
    "SymbolType",
    "SymbolicAtom",
    "SymbolicAtoms",
    "TheoryAtom",
    "TheoryElement",
    "TheorySequenceType",
    "TheoryTerm",
    "TheoryTermType",
    "Trail",
    "TruthValue",
    "Tuple_",
    "Undone",
    "Violation",
    "__version__",
    "ast",
    "clingo_main",
    "parse_term",
    "script",
    "solve",
    "theory",
    "util",
    "version",
]
