staff(p1;p2;p3).
away(p1,wed). away(p2,mon).
away(p1,thu).
away(p2,wed).
away(p3,tue).
away(p3,wed).
