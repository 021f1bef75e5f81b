% Results of matches in which no three teams beat each other in a circle.
team(1..160).
{ beats(A,B) } :- team(A), team(B), A != B.
:- beats(A,B), beats(B,C), beats(C,A).
:- team(A), A > 1, not beats(A,_).
