% Each choice leads into an odd loop of its own.
a :- not b.
b :- not a.
c :- b, not c.
d :- a, not c, not d.
e :- d.
