staff(p1;p2;p3).
away(p1,wed). away(p2,mon).
