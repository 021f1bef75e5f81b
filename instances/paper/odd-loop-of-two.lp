% An odd loop through c and d. The split model keeps b, which does not depend on the loop.
b :- not a.
d :- b, not c.
c :- d.
