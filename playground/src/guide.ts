// A short guide to the language. Each of its programs can be run.

import { button, element } from "./elements.ts";
import type { Prose } from "./prose.ts";

/** A title, what there is to say, and a program. */
const LESSONS: [string, string, string][] = [
  [
    "Facts and rules",
    "A fact is true. A rule makes its head true whenever all of its body is: read `:-` as “if”, and a comma as “and”. Variables begin with a capital, `_` is any value, and each statement ends with a full stop.",
    "parent(ann,bob). parent(bob,cy).\nancestor(X,Y) :- parent(X,Y).\nancestor(X,Z) :- parent(X,Y), ancestor(Y,Z).",
  ],
  [
    "Not",
    "An atom is false unless something derives it, and then `not` of it holds. Each variable must also stand in an atom of the body that has no `not`.",
    "day(mon; tue; wed). holiday(tue).\nwork(D) :- day(D), not holiday(D).",
  ],
  [
    "Choices",
    "Braces leave it open which of their atoms are true, and a bound says how many are. Each way to choose gives an answer set. What follows `:` says which values to range over.",
    "guest(ann; bob). seat(1..2).\n{ sits(G,S) : seat(S) } = 1 :- guest(G).",
  ],
  [
    "Constraints",
    "A rule without a head says what must never be. Most programs guess with a choice, and rule out the wrong guesses. `#show` hides all other predicates.",
    "guest(ann; bob). seat(1..2).\n{ sits(G,S) : seat(S) } = 1 :- guest(G).\n:- sits(G,S), sits(H,S), G != H.\n#show sits/2.",
  ],
  [
    "Numbers",
    "There are `+ - * /`, `\\` for the remainder, `**`, `|X|`, comparisons, and ranges such as `1..n`. The field Constants overrides a `#const`: try `n=9`.",
    "#const n = 5.\nsquare(X,X*X) :- X = 1..n, X\\2 = 1.",
  ],
  [
    "Counts and sums",
    "`#count`, `#sum`, `#min` and `#max` range over a set of tuples. Equal tuples count once, so a sum needs the item beside its weight.",
    "weighs(tent,5; stove,3; water,3).\n{ pack(I) : weighs(I,_) }.\n:- #sum { W,I : pack(I), weighs(I,W) } > 6.\n:- #count { I : pack(I) } < 2.\n#show pack/1.",
  ],
  [
    "The best answer",
    "`#minimize` and `#maximize` rank the answer sets by a sum. With `W@2`, a weight comes before all of priority 1.",
    "costs(bus,3; train,5; taxi,20).\n{ take(T) : costs(T,_) } = 1.\n#minimize { C,T : take(T), costs(T,C) }.\n#show take/1.",
  ],
  [
    "When there is no answer set",
    "sseq then shows a split model: which constraints have to be violated, or which atoms believed without a derivation, and what still follows. It also says which lines clash.",
    "{ rain }.\nwet :- rain.\n:- not rain.\n:- wet.",
  ],
  [
    "When too much is asked",
    "A comment that begins with `%sseq` marks the next constraint as `soft` or `hard`, and may give it a weight, a priority and words. The answer is then the plan that misses by least.",
    '{ on(ann,1..5) }.\n%sseq hard\n:- #count { D : on(ann,D) } > 3.\n%sseq soft [1@1] "nobody is in on day {D}"\n:- D = 1..5, not on(_,D).',
  ],
  [
    "Time as a number",
    "`&diff { A - B } <= N` bounds the difference of two integer variables, whose values are never grounded. The field Minimise takes one of them.",
    "takes(wash,40; dry,25; fold,10). next(wash,dry; dry,fold; fold,done).\n&diff { 0 - wash } <= 0.\n&diff { A - B } <= -M :- next(A,B), takes(A,M).\n#show.",
  ],
];

export const guide = (prose: Prose, tryOut: (text: string) => void): HTMLElement[] =>
  LESSONS.map(([title, words, text]) =>
    element(
      "div",
      "lesson",
      element("h3", "", title),
      element("p", "", ...prose.sentence(words)),
      element("pre", "card text", text),
      button("small", "Try it", () => tryOut(text)),
    ),
  );
