% Fill the grid so that no digit is twice in a row, a column or a box.
digit(1..9).

% given(Row,Column,Digit)
given(1,3,3; 1,7,6; 1,8,8; 1,9,5).
given(2,2,4; 2,3,5; 2,5,3).
given(3,2,6; 3,4,7; 3,5,9).
given(4,2,2; 4,4,8; 4,9,1).
given(5,2,8; 5,3,1; 5,6,7).
given(6,2,5; 6,6,1; 6,7,9; 6,8,4).
given(7,7,4; 7,8,3).
given(8,3,8; 8,4,9; 8,8,5; 8,9,7).
given(9,3,9).

{ cell(R,C,D) : digit(D) } = 1 :- digit(R), digit(C).
:- given(R,C,D), not cell(R,C,D).

box(R,C,((R-1)/3,(C-1)/3)) :- digit(R), digit(C).
:- digit(D), digit(R), #count { C : cell(R,C,D) } != 1.
:- digit(D), digit(C), #count { R : cell(R,C,D) } != 1.
:- digit(D), box(_,_,B), #count { R,C : cell(R,C,D), box(R,C,B) } != 1.

#show cell/3.
