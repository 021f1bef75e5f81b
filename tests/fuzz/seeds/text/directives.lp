{ e(1,2); e(2,1); a }. #edge (X,Y) : e(X,Y). #external x(1..2). [free] #defined y/0.
#show e/2. #show t(X) : x(X). #project a. #heuristic a. [1@2,true] #program base.
#minimize { 1@2,X : x(X) }. #maximize { 3 : a }. :~ not e(1,2). [2@1,k] :- not a. e(X,Y)?
