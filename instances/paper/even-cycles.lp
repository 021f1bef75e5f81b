% No cycle is odd, and yet there is no answer set.
a | b.
c | d.
a :- not c.
b :- not d.
c :- not b.
d :- not a.
