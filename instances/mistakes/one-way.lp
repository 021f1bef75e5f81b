% Roads run both ways, but no rule says so.
road(home,bridge). road(market,bridge).
reach(home).
reach(Y) :- reach(X), road(X,Y).
:- not reach(market).
