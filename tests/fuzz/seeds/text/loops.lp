a | b. a :- b. b :- a, not c. c :- not d, a. d :- not e. e :- not c, b. :- a, not f. f :- g. g :- f.
