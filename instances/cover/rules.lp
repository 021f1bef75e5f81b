% Each day needs someone at the desk, and nobody does more than two days.
day(mon;tue;wed;thu).
{ desk(P,D) : staff(P) } = 1 :- day(D).
:- desk(P,D), away(P,D).
:- staff(P), #count { D : desk(P,D) } > 2.
#show desk/2.
