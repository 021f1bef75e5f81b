% Every guest gets a seat.
guest(1..2). seat(1..2).
{ sits(G,S) : seat(S) } 1 :- guest(G).
seated(G) :- sits(G,_).
:- guest(G), not seatd(G).
