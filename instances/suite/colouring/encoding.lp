% Colouring a graph with normal rules alone.
paint(X,C) :- node(X), colour(C), not other(X,C).
other(X,C) :- paint(X,D), colour(C), C != D.
:- edge(X,Y), paint(X,C), paint(Y,C).
#show paint/2.
