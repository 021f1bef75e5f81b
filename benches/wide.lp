% What real encodings have and the small examples lack: long joins, and folding over values that come out of order.
job(1..12). time((1..300)*37\301). machine(1..3).
needs(J,M) :- job(J), machine(M), (J+M)\2 = 0.
before(J,J+1) :- job(J), job(J+1), J\3 != 0.
{ start(J,T) : time(T) } = 1 :- job(J).
late(J) :- start(J,S), start(K,T), before(J,K), T < S.
:- before(J,K), start(J,S), start(K,T), T <= S.
busy(M,T) :- start(J,T), needs(J,M), machine(M), time(T), job(J).
clash(J,K) :- start(J,T), start(K,T), needs(J,M), needs(K,M), busy(M,T), J < K.
:- clash(J,K), not late(J).
