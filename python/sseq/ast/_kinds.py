"""The kinds of nodes, their attributes, and the numbers that some of those hold."""

from enum import Enum, IntEnum
from typing import Any

from ..core import OrderedEnum

Node = list[Any]
"""A node as it is stored: the value of its kind, and then its attributes. A node that is left out is an empty list."""


class ASTType(OrderedEnum):
    """The kinds of nodes. Each has a function of its name, which makes such a node."""

    Id = 0
    Variable = 1
    SymbolicTerm = 2
    UnaryOperation = 3
    BinaryOperation = 4
    Interval = 5
    Function = 6
    Pool = 7
    BooleanConstant = 8
    SymbolicAtom = 9
    Comparison = 10
    Guard = 11
    ConditionalLiteral = 12
    Aggregate = 13
    BodyAggregateElement = 14
    BodyAggregate = 15
    HeadAggregateElement = 16
    HeadAggregate = 17
    Disjunction = 18
    TheorySequence = 19
    TheoryFunction = 20
    TheoryUnparsedTermElement = 21
    TheoryUnparsedTerm = 22
    TheoryGuard = 23
    TheoryAtomElement = 24
    TheoryAtom = 25
    Literal = 26
    TheoryOperatorDefinition = 27
    TheoryTermDefinition = 28
    TheoryGuardDefinition = 29
    TheoryAtomDefinition = 30
    Rule = 31
    Definition = 32
    ShowSignature = 33
    ShowTerm = 34
    Minimize = 35
    Script = 36
    Program = 37
    External = 38
    Edge = 39
    Heuristic = 40
    ProjectAtom = 41
    ProjectSignature = 42
    Defined = 43
    TheoryDefinition = 44
    Comment = 45


class AggregateFunction(IntEnum):
    """`#count`, `#sum`, `#sum+`, `#min` and `#max`."""

    Count = 0
    Sum = 1
    SumPlus = 2
    Min = 3
    Max = 4


class BinaryOperator(IntEnum):
    """`^`, `?`, `&`, `+`, `-`, `*`, `/`, the remainder, and `**`."""

    XOr = 0
    Or = 1
    And = 2
    Plus = 3
    Minus = 4
    Multiplication = 5
    Division = 6
    Modulo = 7
    Power = 8


class CommentType(IntEnum):
    """Whether a comment ends with its line, or at `*%`."""

    Line = 0
    Block = 1


class ComparisonOperator(IntEnum):
    """The relations between terms."""

    GreaterThan = 0
    LessThan = 1
    LessEqual = 2
    GreaterEqual = 3
    NotEqual = 4
    Equal = 5


class Sign(IntEnum):
    """How many `not` stand before an atom."""

    NoSign = 0
    Negation = 1
    DoubleNegation = 2


class TheoryAtomType(IntEnum):
    """Where a theory atom may stand."""

    Head = 0
    Body = 1
    Any = 2
    Directive = 3


class TheoryOperatorType(IntEnum):
    """How an operator of a theory takes its operands."""

    Unary = 0
    BinaryLeft = 1
    BinaryRight = 2


class TheorySequenceType(IntEnum):
    """Round, curly and square brackets."""

    Tuple = 0
    Set = 1
    List = 2


class UnaryOperator(IntEnum):
    """`-X`, `~X` and `|X|`."""

    Minus = 0
    Negation = 1
    Absolute = 2


class Holds(Enum):
    """What an attribute holds. The values are the signs for it in `_LAYOUTS`."""

    Location = "@"
    Number = "#"
    Text = "'"
    Texts = '"'
    Symbol = "$"
    Child = "."
    OptionalChild = "?"
    Children = "*"


_LAYOUTS = {
    "Id": "location@ name'",
    "Variable": "location@ name'",
    "SymbolicTerm": "location@ symbol$",
    "UnaryOperation": "location@ operator_type# argument.",
    "BinaryOperation": "location@ operator_type# left. right.",
    "Interval": "location@ left. right.",
    "Function": "location@ name' arguments* external#",
    "Pool": "location@ arguments*",
    "BooleanConstant": "value#",
    "SymbolicAtom": "symbol.",
    "Comparison": "term. guards*",
    "Guard": "comparison# term.",
    "ConditionalLiteral": "location@ literal. condition*",
    "Aggregate": "location@ left_guard? elements* right_guard?",
    "BodyAggregateElement": "terms* condition*",
    "BodyAggregate": "location@ left_guard? function# elements* right_guard?",
    "HeadAggregateElement": "terms* condition.",
    "HeadAggregate": "location@ left_guard? function# elements* right_guard?",
    "Disjunction": "location@ elements*",
    "TheorySequence": "location@ sequence_type# terms*",
    "TheoryFunction": "location@ name' arguments*",
    "TheoryUnparsedTermElement": 'operators" term.',
    "TheoryUnparsedTerm": "location@ elements*",
    "TheoryGuard": "operator_name' term.",
    "TheoryAtomElement": "terms* condition*",
    "TheoryAtom": "location@ term. elements* guard?",
    "Literal": "location@ sign# atom.",
    "TheoryOperatorDefinition": "location@ name' priority# operator_type#",
    "TheoryTermDefinition": "location@ name' operators*",
    "TheoryGuardDefinition": "operators\" term'",
    "TheoryAtomDefinition": "location@ atom_type# name' arity# term' guard?",
    "Rule": "location@ head. body*",
    "Definition": "location@ name' value. is_default#",
    "ShowSignature": "location@ name' arity# positive#",
    "ShowTerm": "location@ term. body*",
    "Minimize": "location@ weight. priority. terms* body*",
    "Script": "location@ name' code'",
    "Program": "location@ name' parameters*",
    "External": "location@ atom. body* external_type.",
    "Edge": "location@ node_u. node_v. body*",
    "Heuristic": "location@ atom. body* bias. priority. modifier.",
    "ProjectAtom": "location@ atom. body*",
    "ProjectSignature": "location@ name' arity# positive#",
    "Defined": "location@ name' arity# positive#",
    "TheoryDefinition": "location@ name' terms* atoms*",
    "Comment": "location@ value' comment_type#",
}

KINDS = list(ASTType)
ATTRIBUTES = [
    {word[:-1]: (place, Holds(word[-1])) for place, word in enumerate(_LAYOUTS[kind.name].split(), 1)} for kind in KINDS
]
"""By kind, the place of each attribute in a `Node`, and what it holds."""

CHILD_KEYS = [
    [key for key, (_, holds) in attributes.items() if holds in (Holds.Child, Holds.OptionalChild, Holds.Children)]
    for attributes in ATTRIBUTES
]
