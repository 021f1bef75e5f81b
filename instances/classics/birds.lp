% Birds fly, unless something is known to keep them from it.
bird(robin; swift). penguin(emperor).
bird(B) :- penguin(B).

flies(B) :- bird(B), not grounded(B).
grounded(B) :- penguin(B).
grounded(B) :- hurt(B).

% One of the two is hurt, and we do not know which. Ask what holds in every answer set.
{ hurt(robin); hurt(swift) } = 1.

#show flies/1. #show grounded/1.
