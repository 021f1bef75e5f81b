% Believing p and q is a split model, though a semi-equilibrium model believes p alone.
a | b.
p :- a, not p.
q :- a, not q.
r :- b, not p, not r.
