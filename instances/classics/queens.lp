% Place n queens on a board so that none attacks another.
#const n = 8.

% One queen in each row, and one in each column.
{ queen(R,1..n) } = 1 :- R = 1..n.
:- queen(R,C), queen(S,C), R < S.

% No two share a diagonal.
:- queen(R,C), queen(S,D), R < S, S-R = |C-D|.
