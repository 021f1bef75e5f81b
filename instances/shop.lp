% Five days need someone in the shop, but the contracts cover only four.
day(mon; tue; wed; thu; fri).  contract(ana,2; bo,2).  away(ana,mon; ana,tue).
{ works(P,D) } :- contract(P,_), day(D), not away(P,D).

%sseq hard
:- contract(P,Days), #count { D : works(P,D) } > Days.
%sseq soft [1@1] "nobody is in the shop on {D}"
:- day(D), not works(_,D).
%sseq soft [1@0] "the busy Friday is {miss} short"
:- #count { P : works(P,fri) } < 2.
#show works/2.
