% Are there values of the outer variables such that, for all values of the inner ones, some term holds?
% The inner variables are saturated, which makes a head cycle.
is(V,0) | is(V,1) :- outer(V).
is(V,0) | is(V,1) :- inner(V).
holds :- term(A,X,B,Y,C,Z), is(A,X), is(B,Y), is(C,Z).
is(V,0..1) :- inner(V), holds.
:- not holds.
#show V : outer(V), is(V,1).
