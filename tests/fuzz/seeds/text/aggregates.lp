d(1..3). 1 { a; p(X) : d(X) } 2. 2 #sum { X,k : q(X) : d(X) } 4 :- a.
s(N) :- N = #sum+ { X : p(X); -1 : not a }. b :- #min { X : q(X) } != 2, p(X) : d(X), X > 1.
a :- #sum { 1 : a; -1,x : b } >= 0. r(X) : d(X) | not b :- not #count { X : r(X) } > 1. :- #max { X : s(X) } < 9.
