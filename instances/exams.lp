% Each exam needs a room and a slot of its own. There are 25 exams, and 3 rooms with 8 slots.
exam(1..25). room(a;b;c). slot(1..8).
1 { at(E,R,S) : room(R), slot(S) } 1 :- exam(E).
:- at(E,R,S), at(F,R,S), E < F.
#show at/3.
