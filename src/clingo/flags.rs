//! Which flags clingo has, and how their words are read.

/// Whether a flag has a value. One that may be left out must follow `=`, or the short flag directly.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Maybe,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Treatment {
    Works,
    /// It only tunes clingo's search.
    Ignored,
    /// It would change the answer or the output, and sseq does not have it.
    Refused,
}

/// A name ends in `=` if it needs a value, and in `?` if it may have one.
const WORKING: &str = "const= dom-mod= enum-mode= file= help? heuristic= memory-limit= grounding-limit= mode= models= \
    minimize-variable= profile? \
    opt-mode= opt-stop= out-atomf= out-ifs= outf= output= parallel-mode= project? quiet? rand-freq= reify-sccs reify-steps \
    rewrite-minimize seed= semantics= sign-def= solve-limit= stats? text time-limit= verbose? version warn=";
const IGNORED: &str = "acyc-prop? backprop berk-huang block-restarts= configuration= contraction= counter-restarts= \
    del-cfl= del-estimate? del-glue= del-grow= del-init= del-max= del-on-restart= deletion= distribute= eq= eq-dfs \
    fast-exit forget-on-step= global-restarts= init-moms init-watches= integrate= keep-facts learn-explicit \
    local-restarts lookahead? loops= nant no-gamma no-lookback opt-heuristic= opt-strategy= opt-usc-shrink= otfs? \
    out-hide-aux partial-check? propagate= add-mutexes= rand-prob= reset-restarts= restart-on-model restarts= reverse-arcs? \
    sat-prepro? save-progress? score-other= score-res= share= shuffle= sign-def-disj= \
    sign-fix single-shot strengthen= tester= trans-ext= update-act update-lbd= update-mode= vsids-acids vsids-progress=";
const REFUSED: &str = "compute= hcc-out= lemma-in= lemma-out= lemma-out-dom= lemma-out-lbd= lemma-out-max= lemma-out-txt \
    no-ufs-check output-debug= parse-ext parse-maxsat pre? preserve-facts= print-portfolio show-preds= supp-models";

/// As the first word, it gives `-t` the meaning that it has for gringo.
pub const AS_GRINGO: &str = "--mode=gringo";

const SHORT: [(char, &str); 14] = [
    ('c', "const"),
    ('d', "deletion"),
    ('e', "enum-mode"),
    ('f', "file"),
    ('h', "help"),
    ('n', "models"),
    ('o', "output"),
    ('q', "quiet"),
    ('r', "restarts"),
    ('s', "stats"),
    ('t', "parallel-mode"),
    ('v', "version"),
    ('V', "verbose"),
    ('W', "warn"),
];

#[derive(Clone, Copy)]
pub(super) struct Flag {
    pub name: &'static str,
    takes: Takes,
    pub treatment: Treatment,
}

fn all() -> impl Iterator<Item = Flag> {
    let lists = [(WORKING, Treatment::Works), (IGNORED, Treatment::Ignored), (REFUSED, Treatment::Refused)];
    lists.into_iter().flat_map(|(list, treatment)| {
        list.split_whitespace().map(move |word| {
            let takes = match word.as_bytes()[word.len() - 1] {
                b'=' => Takes::Value,
                b'?' => Takes::Maybe,
                _ => Takes::Nothing,
            };
            Flag { name: word.trim_end_matches(['=', '?']), takes, treatment }
        })
    })
}

/// The flags that only sseq has. They must be written out, so that no prefix means less than it does to clingo.
const OWN: [&str; 7] =
    ["profile", "memory-limit", "grounding-limit", "semantics", "minimize-variable", "propagate", "add-mutexes"];

impl Flag {
    /// The flag with this name, or the only one that begins so.
    pub fn named(name: &str) -> Result<Flag, String> {
        let switched_off = name.strip_prefix("no-").and_then(|on| all().find(|flag| flag.name == on));
        if let Some(flag) = all().find(|flag| flag.name == name) {
            return Ok(flag);
        } else if let Some(flag) =
            switched_off.filter(|flag| flag.takes == Takes::Nothing && flag.treatment != Treatment::Works)
        {
            return Ok(Flag { treatment: Treatment::Ignored, ..flag });
        }
        let meant: Vec<Flag> = all().filter(|flag| flag.name.starts_with(name) && !OWN.contains(&flag.name)).collect();
        match meant[..] {
            [only] => Ok(only),
            [] => {
                let near = crate::source::closest(name, all().map(|flag| flag.name));
                Err(format!(
                    "unknown option: '{name}'{}",
                    near.map(|near| format!("; did you mean --{near}?")).unwrap_or_default()
                ))
            }
            _ => {
                let names: Vec<&str> = meant.iter().map(|flag| flag.name).collect();
                Err(format!("ambiguous option: '{name}' could be --{}", names.join(", --")))
            }
        }
    }
}

pub(super) enum Word {
    Flag(Flag, Option<String>),
    /// A file, or the number of models.
    Bare(String),
}

pub(super) fn read(arguments: &[String]) -> Result<Vec<Word>, String> {
    let mut words = Vec::new();
    let mut rest = arguments.iter();
    let is_gringo = arguments.first().is_some_and(|first| first == AS_GRINGO);
    while let Some(argument) = rest.next() {
        let (flag, attached) = match argument.strip_prefix('-') {
            Some("-") => break,
            None | Some("") => {
                if !argument.is_empty() {
                    words.push(Word::Bare(argument.clone()));
                }
                continue;
            }
            Some("-no-project") => (Flag::named("project")?, Some("no")),
            Some("-no-rand-freq") => (Flag::named("rand-freq")?, Some("0")),
            Some("t") if is_gringo => (Flag::named("text")?, None),
            Some(long) if let Some(long) = long.strip_prefix('-') => match long.split_once('=') {
                Some((name, value)) => (Flag::named(name)?, Some(value)),
                None => (Flag::named(long)?, None),
            },
            Some(short) => {
                let known = SHORT.iter().find_map(|&(letter, name)| Some((name, short.strip_prefix(letter)?)));
                let (name, value) = known.ok_or_else(|| format!("unknown option: '{argument}'"))?;
                (Flag::named(name)?, Some(value.trim()).filter(|value| !value.is_empty()))
            }
        };
        let value = match (flag.takes, attached) {
            (Takes::Value, None) => {
                Some(rest.next().ok_or_else(|| format!("the option --{} needs a value", flag.name))?.clone())
            }
            (Takes::Nothing, Some(_)) if flag.treatment == Treatment::Works => {
                return Err(format!("the option --{} takes no value", flag.name));
            }
            _ => attached.map(str::to_owned),
        };
        words.push(Word::Flag(flag, value));
    }
    words.extend(rest.cloned().map(Word::Bare));
    Ok(words)
}
