% A job runs unless one that it yields to does.
yields(backup,index). yields(index,report). yields(report,backup).
runs(J) :- yields(J,_), not waits(J).
waits(J) :- yields(J,K), runs(K).
