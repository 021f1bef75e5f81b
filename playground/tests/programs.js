// Programs that no search finishes soon.

/** The Ramsey number R(4,4): there are ever better answer sets. */
export const HARD_OPTIMUM = `{ red(X,Y) } :- X = 1..18, Y = 1..18, X < Y.
:~ red(A,B), red(A,C), red(A,D), red(B,C), red(B,D), red(C,D). [1,A,B,C,D]
blue(X,Y) :- X = 1..18, Y = 1..18, X < Y, not red(X,Y).
:~ blue(A,B), blue(A,C), blue(A,D), blue(B,C), blue(B,D), blue(C,D). [1,A,B,C,D]
#show red/2.`;

/** An odd number of guests cannot all dance in pairs, which takes for ever to prove. */
export const HARD_PROOF = `{ pair(X,Y) : Y = X+1..31 } :- X = 1..31.
:- X = 1..31, #count { Y : pair(X,Y); Y : pair(Y,X) } != 1.`;
