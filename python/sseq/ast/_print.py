"""Nodes as text. Each method takes the attributes of one kind, and bears its name."""

import re
from collections.abc import Callable

from .._core import Symbol
from ._kinds import KINDS, ASTType, Node

_RELATIONS = (">", "<", "<=", ">=", "!=", "=")
_OPERATORS = ("^", "?", "&", "+", "-", "*", "/", "\\", "**")
_FUNCTIONS = ("#count", "#sum", "#sum+", "#min", "#max")
_FUNCTION, _UNARY = ASTType.Function.value, ASTType.UnaryOperation.value


def _braces(inner: str, count: int) -> str:
    return f"{{ {inner} }}" if count else "{ }"


def _signature(keyword: str, name: str, arity: int, positive: int) -> str:
    return f"{keyword} {'' if positive else '-'}{name}/{arity}."


class Printer:
    """The text that clingo gives a node."""

    def __init__(self) -> None:
        self._methods: list[Callable[..., str]] = [getattr(self, kind.name) for kind in KINDS]

    def text(self, node: Node) -> str:
        return self._methods[node[0]](*node[1:])

    def joined(self, separator: str, nodes: list[Node]) -> str:
        methods = self._methods
        return separator.join([methods[node[0]](*node[1:]) for node in nodes])

    def after(self, opening: str, separator: str, nodes: list[Node]) -> str:
        return opening + self.joined(separator, nodes) if nodes else ""

    def Id(self, _: object, name: str) -> str:
        return name

    def Variable(self, _: object, name: str) -> str:
        return name

    def SymbolicTerm(self, _: object, symbol: Symbol) -> str:
        return str(symbol)

    def UnaryOperation(self, _: object, operator: int, argument: Node) -> str:
        return f"|{self.text(argument)}|" if operator == 2 else "-~"[operator] + self.text(argument)

    def BinaryOperation(self, _: object, operator: int, left: Node, right: Node) -> str:
        return f"({self.text(left)}{_OPERATORS[operator]}{self.text(right)})"

    def Interval(self, _: object, left: Node, right: Node) -> str:
        return f"({self.text(left)}..{self.text(right)})"

    def Function(self, _: object, name: str, arguments: list[Node], external: int) -> str:
        comma = "," if not name and len(arguments) == 1 else ""
        inner = f"({self.joined(',', arguments)}{comma})" if arguments or not name else ""
        return f"@{name}{inner}" if external else name + inner

    def Pool(self, _: object, alternatives: list[Node]) -> str:
        if len(alternatives) < 2:
            return self.joined("", alternatives) or "(1/0)()"
        names = {(one[2], one[4]) if one[0] == _FUNCTION else None for one in alternatives}
        shared = names.pop()
        if names or not shared:
            return f"({self.joined(';', alternatives)})"
        name, external = shared
        tuples = [self.joined(",", one[3]) + ("," if not name and len(one[3]) == 1 else "") for one in alternatives]
        return f"{'@' if external else ''}{name}({';'.join(tuples)})"

    def BooleanConstant(self, value: int) -> str:
        return "#true" if value else "#false"

    def SymbolicAtom(self, symbol: Node) -> str:
        return self.text(symbol)

    def Comparison(self, term: Node, guards: list[Node]) -> str:
        return self.text(term) + self.joined("", guards)

    def Guard(self, relation: int, term: Node) -> str:
        return f" {_RELATIONS[relation]} {self.text(term)}"

    def ConditionalLiteral(self, _: object, literal: Node, condition: list[Node]) -> str:
        return self.text(literal) + self.after(": ", ", ", condition)

    def guarded(self, left: Node, function: str, elements: list[Node], right: Node) -> str:
        before = f"{self.text(left[2])} {_RELATIONS[left[1]]} " if left else ""
        return (
            before
            + function
            + _braces(self.joined("; ", elements), len(elements))
            + (self.text(right) if right else "")
        )

    def Aggregate(self, _: object, left: Node, elements: list[Node], right: Node) -> str:
        return self.guarded(left, "", elements, right)

    def BodyAggregateElement(self, terms: list[Node], condition: list[Node]) -> str:
        return self.joined(",", terms) + self.after(": ", ", ", condition)

    def BodyAggregate(self, _: object, left: Node, function: int, elements: list[Node], right: Node) -> str:
        return self.guarded(left, _FUNCTIONS[function] + " ", elements, right)

    def HeadAggregateElement(self, terms: list[Node], condition: Node) -> str:
        return f"{self.joined(',', terms)}: {self.text(condition)}"

    HeadAggregate = BodyAggregate

    def Disjunction(self, _: object, elements: list[Node]) -> str:
        return self.joined("; ", elements)

    def TheorySequence(self, _: object, kind: int, terms: list[Node]) -> str:
        comma = "," if kind == 0 and len(terms) == 1 else ""
        return "({["[kind] + self.joined(",", terms) + comma + ")}]"[kind]

    def TheoryFunction(self, _: object, name: str, arguments: list[Node]) -> str:
        return f"{name}({self.joined(',', arguments)})" if arguments else name

    def TheoryUnparsedTermElement(self, operators: list[str], term: Node) -> str:
        return " ".join([*operators, self.text(term)])

    def TheoryUnparsedTerm(self, _: object, elements: list[Node]) -> str:
        text = self.joined(" ", elements)
        return text if len(elements) == 1 and not elements[0][1] else f"({text})"

    def TheoryGuard(self, operator: str, term: Node) -> str:
        return f"{operator} {self.text(term)}"

    def TheoryAtomElement(self, terms: list[Node], condition: list[Node]) -> str:
        return self.BodyAggregateElement(terms, condition)

    def TheoryAtom(self, _: object, term: Node, elements: list[Node], guard: Node) -> str:
        braces = _braces(self.joined("; ", elements), len(elements))
        return f"&{self.text(term)} {braces}" + (f" {self.text(guard)}" if guard else "")

    def Literal(self, _: object, sign: int, atom: Node) -> str:
        return "not " * sign + self.text(atom)

    def TheoryOperatorDefinition(self, _: object, name: str, priority: int, kind: int) -> str:
        return f"{name} : {priority}, {('unary', 'binary, left', 'binary, right')[kind]}"

    def TheoryTermDefinition(self, _: object, name: str, operators: list[Node], indent: str = "") -> str:
        lines = self.joined(f";\n{indent * 2}", operators)
        return f"{name} {{\n  {indent}{lines}\n{indent}}}"

    def TheoryGuardDefinition(self, operators: list[str], term: str) -> str:
        return f"{_braces(', '.join(operators), len(operators))}, {term}"

    def TheoryAtomDefinition(self, _: object, place: int, name: str, arity: int, term: str, guard: Node) -> str:
        middle = f"{self.text(guard)}, " if guard else ""
        return f"&{name}/{arity}: {term}, {middle}{('head', 'body', 'any', 'directive')[place]}"

    def Rule(self, _: object, head: Node, body: list[Node]) -> str:
        return f"{self.text(head)}{self.after(' :- ', '; ', body)}."

    def Definition(self, _: object, name: str, value: Node, is_default: int) -> str:
        return f"#const {name} = {self.text(value)}.{'' if is_default else ' [override]'}"

    def ShowSignature(self, _: object, name: str, arity: int, positive: int) -> str:
        return _signature("#show", name, arity, positive) if name or arity or not positive else "#show."

    def ShowTerm(self, _: object, term: Node, body: list[Node]) -> str:
        return f"#show {self.text(term)}{self.after(' : ', '; ', body)}."

    def Minimize(self, _: object, weight: Node, priority: Node, terms: list[Node], body: list[Node]) -> str:
        return f":~ {self.joined('; ', body)}. [{self.text(weight)}@{self.text(priority)}{self.after(',', ',', terms)}]"

    def Script(self, _: object, name: str, code: str) -> str:
        return f"#script ({name}){code}#end."

    def Program(self, _: object, name: str, parameters: list[Node]) -> str:
        return f"#program {name}({self.joined(', ', parameters)})." if parameters else f"#program {name}."

    def External(self, _: object, atom: Node, body: list[Node], value: Node) -> str:
        return f"#external {self.text(atom)}{self.after(' : ', '; ', body)}. [{self.text(value)}]"

    def Edge(self, _: object, source: Node, target: Node, body: list[Node]) -> str:
        return f"#edge ({self.text(source)},{self.text(target)}){self.after(' : ', '; ', body)}."

    def Heuristic(self, _: object, atom: Node, body: list[Node], bias: Node, priority: Node, modifier: Node) -> str:
        how = f"{self.text(bias)}@{self.text(priority)},{self.text(modifier)}"
        return f"#heuristic {self.text(atom)}{self.after(' : ', '; ', body)}. [{how}]"

    def ProjectAtom(self, _: object, atom: Node, body: list[Node]) -> str:
        return f"#project {self.text(atom)}{self.after(' : ', '; ', body)}."

    def ProjectSignature(self, _: object, name: str, arity: int, positive: int) -> str:
        return _signature("#project", name, arity, positive)

    def Defined(self, _: object, name: str, arity: int, positive: int) -> str:
        return _signature("#defined", name, arity, positive)

    def TheoryDefinition(self, _: object, name: str, terms: list[Node], atoms: list[Node]) -> str:
        members = [self.TheoryTermDefinition(_, term[2], term[3], "  ") for term in terms] + list(map(self.text, atoms))
        return f"#theory {name} {{" + ";".join(f"\n  {member}" for member in members) + "\n}."

    def Comment(self, _: object, value: str, kind: int) -> str:
        return value


class SourcePrinter(Printer):
    """A text that reads back as what the node means, also where no parser would have made that node."""

    _VARIABLE = re.compile(r"_|[_']*[A-Z][A-Za-z0-9_']*")
    _OPERATOR = re.compile(r"not|[-/!<=>+*\\?&@|:;~^.]+")

    def Variable(self, _: object, name: str) -> str:
        return name if self._VARIABLE.fullmatch(name) else "V'" + name.encode().hex()

    def SymbolicAtom(self, symbol: Node) -> str:
        is_positive = True
        while symbol[0] == _UNARY and symbol[2] == 0:
            symbol, is_positive = symbol[3], not is_positive
        text = self.text(symbol)
        return text if is_positive else text[1:] if text.startswith("-") else "-" + text

    def BodyAggregateElement(self, terms: list[Node], condition: list[Node]) -> str:
        return super().BodyAggregateElement(terms, condition) or ": "

    def TheoryFunction(self, _: object, name: str, arguments: list[Node]) -> str:
        if not self._OPERATOR.fullmatch(name) or len(arguments) not in (1, 2):
            return super().TheoryFunction(_, name, arguments)
        *left, right = map(self.text, arguments)
        return f"({' '.join([*left, name, right])})"

    def Rule(self, _: object, head: Node, body: list[Node]) -> str:
        text = self.text(head)
        literals = [self.text(one) for one in body]
        # A comma would add to the condition before it.
        has_conditions = any(one[0] == ASTType.ConditionalLiteral.value for one in body)
        joined = ("; " if has_conditions else ", ").join(literals)
        return f":- {joined}." if text in ("", "#false") else f"{text} :- {joined}." if body else f"{text}."

    def Comment(self, _: object, value: str, kind: int) -> str:
        return value if value.startswith("%sseq") and "\n" not in value else ""


as_text = Printer().text
as_source = SourcePrinter().text
