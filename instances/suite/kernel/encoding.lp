% A kernel of a directed graph: no arc joins two of its nodes, and every other node has an arc into it.
% Each odd cycle of the graph is an odd loop of the program.
in(X) :- node(X), not out(X).
out(X) :- arc(X,Y), in(Y).
#show in/1.
