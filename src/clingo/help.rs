//! The text of `--help`.

pub const HELP: &str = "\
Behaves as clingo 5.8 does, for scripts and tools. It prints answer sets only; `sseq solve` also prints split models.

Usage: sseq clingo [N] [OPTIONS] [FILE]...

Input:
  -c, --const NAME=TERM     Set a constant
  -f, --file FILE           Read this file too
  -W, --warn WHICH          all, none, no-atom-undefined, no-operation-undefined or no-other

Models:
  -n, --models N            How many; 0 is all
      --opt-mode MODE[,B]   opt, optN, enum or ignore, with a bound B on the costs
      --minimize-variable V End at the least value of this variable of &diff
      --opt-stop B          End at a model that costs at most B
  -e, --enum-mode MODE      auto, bt, record, brave, cautious or domRec
      --project[=ATOMS]     Count models once that agree on these: show, project or auto

Search:
      --heuristic Domain    Follow #heuristic
      --dom-mod HOW,WHICH   Steer whole kinds of atoms, as in false,show
      --sign-def HOW        Decide atoms as pos, neg or rnd
      --rand-freq SHARE     Draw this share of the decisions at random
  -t, --parallel-mode N     Threads
      --solve-limit N       End after N conflicts
      --time-limit SECONDS, --memory-limit SIZE, --grounding-limit ATOMS, --seed N
      --profile[=json]      Say on standard error where the grounding goes

Output:
      --outf N              0 text, 1 competition, 2 JSON, 3 nothing
  -q, --quiet[=M,C]         Which models and which costs: 0 all, 1 the last, 2 none
  -V0                       Only the models and the verdict
      --out-atomf FORMAT    What stands around each atom, as in '%s.'
      --out-ifs TEXT        What stands between atoms
  -s, --stats               Figures on the run

Grounding alone:
      --mode gringo, --text, -o, --output intermediate|text|smodels|reify, --reify-sccs, --reify-steps,
      --rewrite-minimize

Flags that only tune clingo's search are ignored. Its other flags are refused by name.
Exit status: 10 a model, 20 no model, 30 all models or an optimum; 1 more if stopped; 65 bad input.";
