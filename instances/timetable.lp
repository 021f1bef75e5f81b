% Three lessons, two periods, and wishes that cannot all be met.
period(1..2).
teacher(algebra,maths). teacher(geometry,maths). teacher(poetry,english).
{ at(L,P) : period(P) } = 1 :- teacher(L,_).

% Nobody is in two rooms at once.
:- at(L,P), at(M,P), L < M, teacher(L,T), teacher(M,T).

% The wishes: no maths in the first period, and no poetry in the last.
:- at(L,1), teacher(L,maths).
:- at(poetry,2).

#show at/2.
