% One of the two choices avoids the odd loop, so there is an answer set, and it is the only model.
a :- not b.
b :- not a.
c :- a, not c.
