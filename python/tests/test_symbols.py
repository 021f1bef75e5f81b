import copy
import importlib
import pickle

import pytest

ORDERED = ["#inf", "-3", "2", "a", "b", "-a", '"a"', '"b"', "(1,)", "f(1)", "f(a)", "g(1)", "(1,2)", "f(1,2)", "#sup"]


def test_text_round_trips(lib):
    for text in [*ORDERED, "()", "-f(-1,(a,b))", r'"a\"\n\\ é"']:
        assert str(lib.parse_term(text)) == text


def test_arithmetic_is_worked_out(lib):
    assert lib.parse_term("p(1+2*3)") == lib.Function("p", [lib.Number(7)])


@pytest.mark.parametrize("text", ["p(", "X", "1..2", "a b", "", "1/0"])
def test_what_is_no_term_is_refused(lib, text):
    with pytest.raises(RuntimeError):
        lib.parse_term(text, lambda code, message: None)


def test_order(lib):
    symbols = [lib.parse_term(text) for text in ORDERED]
    assert sorted(reversed(symbols)) == symbols
    assert symbols[0] == lib.Infimum and symbols[-1] == lib.Supremum
    assert symbols[1] <= symbols[1] < symbols[2] and symbols[2] != symbols[1] and symbols[2] != 2


def test_parts(lib):
    symbol = lib.Function("f", [lib.Number(1), lib.String("x"), lib.Tuple_([])], False)
    number, string, empty = symbol.arguments
    assert (symbol.name, symbol.negative, symbol.positive) == ("f", True, False)
    assert (number.number, string.string, empty.name, empty.arguments) == (1, "x", "", [])
    kinds = [one.type.name for one in (lib.Infimum, number, string, symbol, lib.Supremum)]
    assert kinds == [kind.name for kind in sorted(lib.SymbolType)]
    assert symbol.match("f", 3, False) and not symbol.match("f", 3) and not number.match("f", 0)
    for lacking in (lambda: number.name, lambda: string.number, lambda: symbol.string, lambda: number.arguments):
        pytest.raises(RuntimeError, lacking)


def test_repr(lib):
    text = "Function('f', [Number(1), String('x'), Function('', [Infimum, Supremum], True)], False)"
    assert repr(lib.parse_term('-f(1,"x",(#inf,#sup))')) == text


def test_hashing_copying_and_pickling(lib):
    symbols = [lib.parse_term(text) for text in ORDERED]
    assert len({*symbols, *map(lib.parse_term, ORDERED)}) == len(ORDERED)
    assert pickle.loads(pickle.dumps(symbols)) == copy.deepcopy(symbols) == symbols


def test_wrong_types_are_refused(lib):
    pytest.raises(TypeError, lib.Number, "1")
    pytest.raises((TypeError, AttributeError), lib.Function, "f", [1])


@pytest.mark.parametrize(
    "path",
    [
        "symbol.Function",
        "control.Control",
        "solving.SolveHandle",
        "core.MessageCode",
        "backend.HeuristicType",
        "symbolic_atoms.SymbolicAtom",
        "configuration.Configuration",
        "statistics.StatisticsMap",
    ],
)
def test_submodules(lib, path):
    module, name = path.split(".")
    assert getattr(importlib.import_module(f"{lib.__name__}.{module}"), name) is getattr(lib, name)
