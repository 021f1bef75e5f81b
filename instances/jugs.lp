% Measure 4 litres with jugs of 3 and 5, in as few moves as possible.
#include <incmode>.
jug(3;5).
holds(J,0,0) :- jug(J).

#program step(t).
{ fill(J,t) : jug(J); empty(J,t) : jug(J); pour(J,K,t) : jug(J), jug(K), J != K } = 1.
flows(J,K,N,t) :- pour(J,K,t), holds(J,A,t-1), holds(K,B,t-1), N = #min { A; K-B }.
holds(J,J,t) :- fill(J,t).
holds(J,0,t) :- empty(J,t).
holds(J,A-N,t) :- flows(J,_,N,t), holds(J,A,t-1), A >= N.
holds(K,B+N,t) :- flows(_,K,N,t), holds(K,B,t-1), B+N <= K.
holds(J,A,t) :- holds(J,A,t-1), not fill(J,t), not empty(J,t), not pour(_,_,t).

#program check(t).
:- query(t), not holds(5,4,t).

#show fill/2. #show empty/2. #show pour/3.
