% Three batches go through a bakery, and the van leaves after `shift` minutes.
#const shift = 120.

% step(Batch,Number,Station,Minutes)
step(rye,1,mixer,15).      step(rye,2,oven,50).      step(rye,3,rack,20).
step(rolls,1,mixer,10).    step(rolls,2,oven,20).    step(rolls,3,rack,10).
step(brioche,1,mixer,25).  step(brioche,2,oven,35).  step(brioche,3,rack,15).

takes((B,N),M) :- step(B,N,_,M).
before((B,N),(B,N+1)) :- step(B,N,_,_), step(B,N+1,_,_).

% A station takes one batch at a time.
%sseq hard
{ before((B,N),(C,K)); before((C,K),(B,N)) } = 1 :- step(B,N,S,_), step(C,K,S,_), B < C.

% The variable of a step is the minute at which it starts.
%sseq hard
&diff { 0 - S } <= 0 :- takes(S,_).
%sseq hard
&diff { S - T } <= -M :- before(S,T), takes(S,M).
%sseq hard
&diff { S - done } <= -M :- takes(S,M).
%sseq soft
&diff { done - 0 } <= shift.

#show.
