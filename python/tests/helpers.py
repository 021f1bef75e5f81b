# The Ramsey number R(4,4), which neither solver proves within a test's lifetime.
HARD = """
1 { c(X,Y,1..2) } 1 :- X = 1..18, Y = 1..18, X < Y.
:- c(A,B,K), c(A,C,K), c(A,D,K), c(B,C,K), c(B,D,K), c(C,D,K).
"""


def names(symbols):
    return sorted(map(str, symbols))


def models(control, **keywords):
    found = []
    control.solve(on_model=lambda model: found.append(names(model.symbols(shown=True))), **keywords)
    return sorted(found)
