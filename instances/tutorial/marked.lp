% Two days each is a wish, and no rule.
%sseq soft "{P} works {miss} day more than wished"
:- staff(P), #count { D : works(P,D) } > 2.
