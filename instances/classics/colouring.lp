% Colour a ring of five nodes with one chord, so that neighbours differ.
node(1..5). colour(red; green; blue).
edge(1,2; 2,3; 3,4; 4,5; 5,1; 1,3).

% Guess a colour for each node, and rule out the wrong guesses.
{ paint(N,C) : colour(C) } = 1 :- node(N).
:- edge(N,M), paint(N,C), paint(M,C).

#show paint/2.
