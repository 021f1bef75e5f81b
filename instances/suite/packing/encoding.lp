% Items go into bins that together are just too small.
{ put(I,B) : bin(B,_) } = 1 :- item(I,_).
:- bin(B,Room), #sum { W,I : put(I,B), item(I,W) } > Room.
#show put/2.
