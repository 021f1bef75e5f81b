% Nobody works more than two days.
:- staff(P), #count { D : works(P,D) } > 2.
