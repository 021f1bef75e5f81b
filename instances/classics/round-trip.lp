% Visit each place once and come home, by the shortest way.
road(home,mill,4). road(home,church,6). road(home,lake,9). road(mill,church,3).
road(mill,farm,7). road(church,farm,5). road(church,lake,4). road(farm,lake,2).
road(B,A,Length) :- road(A,B,Length).
place(P) :- road(P,_,_).

% Each place is left once, and entered once.
{ go(A,B) : road(A,B,_) } = 1 :- place(A).
{ go(A,B) : road(A,B,_) } = 1 :- place(B).

% That must make one round, and not several.
reached(B) :- go(home,B).
reached(B) :- go(A,B), reached(A).
:- place(P), not reached(P).

#minimize { Length,A : go(A,B), road(A,B,Length) }.
#show go/2.
