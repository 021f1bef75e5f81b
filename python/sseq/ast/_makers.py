"""A function for each kind of node."""

from collections.abc import Sequence

from .._core import Symbol
from .._location import Location
from ._kinds import ASTType
from ._nodes import AST, make


def Id(location: Location, name: str) -> AST:
    """A parameter of `#program`."""
    return make(ASTType.Id, location, name)


def Variable(location: Location, name: str) -> AST:
    """`X`, or `_`."""
    return make(ASTType.Variable, location, name)


def SymbolicTerm(location: Location, symbol: Symbol) -> AST:
    """A ground term."""
    return make(ASTType.SymbolicTerm, location, symbol)


def UnaryOperation(location: Location, operator_type: int, argument: AST) -> AST:
    """`-X`, `~X` or `|X|`, by `UnaryOperator`."""
    return make(ASTType.UnaryOperation, location, operator_type, argument)


def BinaryOperation(location: Location, operator_type: int, left: AST, right: AST) -> AST:
    """`X+Y` and the like, by `BinaryOperator`."""
    return make(ASTType.BinaryOperation, location, operator_type, left, right)


def Interval(location: Location, left: AST, right: AST) -> AST:
    """`X..Y`"""
    return make(ASTType.Interval, location, left, right)


def Function(location: Location, name: str, arguments: Sequence[AST], external: int) -> AST:
    """`f(X,Y)`; a tuple if the name is empty, and `@f(X,Y)` if it is external."""
    return make(ASTType.Function, location, name, arguments, external)


def Pool(location: Location, arguments: Sequence[AST]) -> AST:
    """`(X;Y)`"""
    return make(ASTType.Pool, location, arguments)


def BooleanConstant(value: int) -> AST:
    """`#true` or `#false`."""
    return make(ASTType.BooleanConstant, value)


def SymbolicAtom(symbol: AST) -> AST:
    """A term in the role of an atom."""
    return make(ASTType.SymbolicAtom, symbol)


def Comparison(term: AST, guards: Sequence[AST]) -> AST:
    """`X < Y`, or a longer chain."""
    return make(ASTType.Comparison, term, guards)


def Guard(comparison: int, term: AST) -> AST:
    """A `ComparisonOperator` with a term, in a chain or beside an aggregate."""
    return make(ASTType.Guard, comparison, term)


def ConditionalLiteral(location: Location, literal: AST, condition: Sequence[AST]) -> AST:
    """`p(X) : q(X), r(X)`"""
    return make(ASTType.ConditionalLiteral, location, literal, condition)


def Aggregate(location: Location, left_guard: AST | None, elements: Sequence[AST], right_guard: AST | None) -> AST:
    """`1 { p(X) : q(X) } 2`, in a head or in a body."""
    return make(ASTType.Aggregate, location, left_guard, elements, right_guard)


def BodyAggregateElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """`W,X : p(X,W)`"""
    return make(ASTType.BodyAggregateElement, terms, condition)


def BodyAggregate(
    location: Location, left_guard: AST | None, function: int, elements: Sequence[AST], right_guard: AST | None
) -> AST:
    """`#sum { ... } > 2` in a body, by `AggregateFunction`."""
    return make(ASTType.BodyAggregate, location, left_guard, function, elements, right_guard)


def HeadAggregateElement(terms: Sequence[AST], condition: AST) -> AST:
    """`W,X : p(X) : q(X,W)`"""
    return make(ASTType.HeadAggregateElement, terms, condition)


def HeadAggregate(
    location: Location, left_guard: AST | None, function: int, elements: Sequence[AST], right_guard: AST | None
) -> AST:
    """`#sum { ... } > 2` in a head, by `AggregateFunction`."""
    return make(ASTType.HeadAggregate, location, left_guard, function, elements, right_guard)


def Disjunction(location: Location, elements: Sequence[AST]) -> AST:
    """`a; b : c`, of conditional literals."""
    return make(ASTType.Disjunction, location, elements)


def TheorySequence(location: Location, sequence_type: int, terms: Sequence[AST]) -> AST:
    """Theory terms in brackets, by `TheorySequenceType`."""
    return make(ASTType.TheorySequence, location, sequence_type, terms)


def TheoryFunction(location: Location, name: str, arguments: Sequence[AST]) -> AST:
    """A function or an operator on theory terms."""
    return make(ASTType.TheoryFunction, location, name, arguments)


def TheoryUnparsedTermElement(operators: Sequence[str], term: AST) -> AST:
    """A theory term with the operators before it."""
    return make(ASTType.TheoryUnparsedTermElement, operators, term)


def TheoryUnparsedTerm(location: Location, elements: Sequence[AST]) -> AST:
    """Operators and theory terms in a row, which the priorities of a theory have yet to group."""
    return make(ASTType.TheoryUnparsedTerm, location, elements)


def TheoryGuard(operator_name: str, term: AST) -> AST:
    """What follows the braces of a theory atom."""
    return make(ASTType.TheoryGuard, operator_name, term)


def TheoryAtomElement(terms: Sequence[AST], condition: Sequence[AST]) -> AST:
    """Theory terms with their condition."""
    return make(ASTType.TheoryAtomElement, terms, condition)


def TheoryAtom(location: Location, term: AST, elements: Sequence[AST], guard: AST | None) -> AST:
    """`&sum { x; y } <= 3`"""
    return make(ASTType.TheoryAtom, location, term, elements, guard)


def Literal(location: Location, sign: int, atom: AST) -> AST:
    """An atom, a comparison or an aggregate under a `Sign`."""
    return make(ASTType.Literal, location, sign, atom)


def TheoryOperatorDefinition(location: Location, name: str, priority: int, operator_type: int) -> AST:
    """`+ : 1, binary, left`, by `TheoryOperatorType`."""
    return make(ASTType.TheoryOperatorDefinition, location, name, priority, operator_type)


def TheoryTermDefinition(location: Location, name: str, operators: Sequence[AST]) -> AST:
    """A kind of theory terms, with its operators."""
    return make(ASTType.TheoryTermDefinition, location, name, operators)


def TheoryGuardDefinition(operators: Sequence[str], term: str) -> AST:
    """The operators that may follow a theory atom, and the kind of term behind them."""
    return make(ASTType.TheoryGuardDefinition, operators, term)


def TheoryAtomDefinition(
    location: Location, atom_type: int, name: str, arity: int, term: str, guard: AST | None
) -> AST:
    """`&sum/0 : linear, head`, by `TheoryAtomType`."""
    return make(ASTType.TheoryAtomDefinition, location, atom_type, name, arity, term, guard)


def Rule(location: Location, head: AST, body: Sequence[AST]) -> AST:
    """`head :- body.` The head of a constraint is `#false`."""
    return make(ASTType.Rule, location, head, body)


def Definition(location: Location, name: str, value: AST, is_default: int) -> AST:
    """`#const n = 3.`"""
    return make(ASTType.Definition, location, name, value, is_default)


def ShowSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#show p/1.` With the empty name it is `#show.`"""
    return make(ASTType.ShowSignature, location, name, arity, positive)


def ShowTerm(location: Location, term: AST, body: Sequence[AST]) -> AST:
    """`#show f(X) : p(X).`"""
    return make(ASTType.ShowTerm, location, term, body)


def Minimize(location: Location, weight: AST, priority: AST, terms: Sequence[AST], body: Sequence[AST]) -> AST:
    """A weak constraint, or one element of `#minimize` or `#maximize`."""
    return make(ASTType.Minimize, location, weight, priority, terms, body)


def Script(location: Location, name: str, code: str) -> AST:
    """`#script (name) code #end.`"""
    return make(ASTType.Script, location, name, code)


def Program(location: Location, name: str, parameters: Sequence[AST]) -> AST:
    """`#program step(t).`"""
    return make(ASTType.Program, location, name, parameters)


def External(location: Location, atom: AST, body: Sequence[AST], external_type: AST) -> AST:
    """`#external p(X) : q(X). [true]`"""
    return make(ASTType.External, location, atom, body, external_type)


def Edge(location: Location, node_u: AST, node_v: AST, body: Sequence[AST]) -> AST:
    """`#edge (X,Y) : arc(X,Y).`"""
    return make(ASTType.Edge, location, node_u, node_v, body)


def Heuristic(location: Location, atom: AST, body: Sequence[AST], bias: AST, priority: AST, modifier: AST) -> AST:
    """`#heuristic p(X) : q(X). [1@0,sign]`"""
    return make(ASTType.Heuristic, location, atom, body, bias, priority, modifier)


def ProjectAtom(location: Location, atom: AST, body: Sequence[AST]) -> AST:
    """`#project p(X) : q(X).`"""
    return make(ASTType.ProjectAtom, location, atom, body)


def ProjectSignature(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#project p/1.`"""
    return make(ASTType.ProjectSignature, location, name, arity, positive)


def Defined(location: Location, name: str, arity: int, positive: int) -> AST:
    """`#defined p/1.`"""
    return make(ASTType.Defined, location, name, arity, positive)


def TheoryDefinition(location: Location, name: str, terms: Sequence[AST], atoms: Sequence[AST]) -> AST:
    """`#theory name { ... }.`"""
    return make(ASTType.TheoryDefinition, location, name, terms, atoms)


def Comment(location: Location, value: str, comment_type: int) -> AST:
    """A comment with its `%`, by `CommentType`."""
    return make(ASTType.Comment, location, value, comment_type)
