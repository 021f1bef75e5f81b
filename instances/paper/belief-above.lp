% The split model believes c. Believing a is also a semi-equilibrium model, though nothing below is in doubt.
b :- not a.
c :- not a, not c.
