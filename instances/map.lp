% Luxembourg and its neighbours all border each other, so three colours are too few.
colour(red; green; blue).
country(be; de; fr; lu).
border(be,(de;fr;lu)). border(de,(fr;lu)). border(fr,lu).

{ paint(X,C) : colour(C) } = 1 :- country(X).
:- border(X,Y), paint(X,C), paint(Y,C).

#show paint/2.
