% A week on a small ward, in which more shifts are needed than the contracts cover.
day(1..7). shift(early; late).
contract(anna,5; ben,4; cleo,4; dev,3).
senior(anna; ben).
need(1..5,early,2). need(1..5,late,1). need(6..7,(early;late),1).
wish(ben,6; ben,7; cleo,1).

%sseq optional leave(N,D) [3@2] "the leave of {N} on day {D} is cancelled"
leave(anna,3; anna,4; dev,1; dev,2).

%sseq hard "{N} has two shifts on day {D}"
{ on(N,D,S) : shift(S) } 1 :- contract(N,_), day(D).

%sseq hard "{N} has no rest before day {D+1}"
:- on(N,D,late), on(N,D+1,early).

:- leave(N,D), on(N,D,_).

%sseq soft [1@3] "nobody is on the {S} shift of day {D}"
:- need(D,S,_), not on(_,D,S).

%sseq soft [1@2] "the {S} shift of day {D} is {miss} short"
:- need(D,S,K), #count { N : on(N,D,S) } < K.

%sseq soft [2@2] "{N} works {miss} more than the {Most} shifts of the contract"
:- contract(N,Most), #count { D,S : on(N,D,S) } > Most.

%sseq soft [1@1] "no senior nurse is in on day {D}"
:- day(D), #count { N : on(N,D,_), senior(N) } < 1.

%sseq soft [1@0] "{N} does not get day {D} off"
:- wish(N,D), on(N,D,_).

#show on/3.
