% Who looks after the shop on each day of the week?
day(mon; tue; wed; thu; fri).
staff(ana; bo).
away(ana,mon; ana,tue; bo,fri).

1 { works(P,D) : staff(P) } 1 :- day(D).
:- works(P,D), away(P,D).

#show works/2.
