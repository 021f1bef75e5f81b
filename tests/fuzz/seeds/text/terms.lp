#const n = 3. p(1..n; a,"s\n"; (1,); -f(#inf)). %* a %* b *% *%
q(X/2, X\2, |X|, X**2, ~X & 3 ? 4 ^ 0x1) :- p(X), not not r(X,_), 0 < X <= n.
-q(1) v r(1,2). a :- not a, #true. :- -q(X), X != 2.
