% Bo would sooner not work on Wednesday, and Ana not on Thursday.
dislikes(bo,wed; ana,thu).
#minimize { 1,P,D : works(P,D), dislikes(P,D) }.
