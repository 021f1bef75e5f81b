% A round trip through every node. Reachability makes positive loops.
{ go(X,Y); go(Y,X) } :- edge(X,Y).
:- node(X), #count { Y : go(X,Y) } > 1.
:- node(Y), #count { X : go(X,Y) } > 1.
seen(Y) :- go(1,Y).
seen(Y) :- seen(X), go(X,Y).
:- node(X), not seen(X).
#show go/2.
