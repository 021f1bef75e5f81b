//! Statements that start with `#`, and weak constraints.

use super::lexer::Token;
use super::parser::{Parsed, Parser, needs_host, unsupported};
use super::terms::unquote;
use super::*;
use crate::source::{Diagnostic, Span, closest};
use crate::symbol::{Name, Relation};

const DIRECTIVES: [&str; 10] = [
    "#show",
    "#const",
    "#include",
    "#minimize",
    "#maximize",
    "#external",
    "#project",
    "#heuristic",
    "#edge",
    "#defined",
];

impl Parser<'_> {
    /// Other keywords begin a rule.
    pub fn at_directive(&self) -> bool {
        self.token() == Token::Keyword
            && !(self.at_term() || self.at_aggregate() || ["#true", "#false"].contains(&self.lexer.lexeme()))
    }

    pub fn directive(&mut self) -> Parsed<StatementKind> {
        let first = self.span();
        match self.bump().lexeme() {
            "#show" => self.show(),
            "#const" => self.constant(),
            "#include" => self.include(),
            "#program" => self.program(),
            "#minimize" | "#minimise" => self.optimize(Direction::Minimize),
            "#maximize" | "#maximise" => self.optimize(Direction::Maximize),
            "#external" => self.external(),
            "#project" => self.project(),
            "#heuristic" => self.heuristic(),
            "#edge" => self.edge(),
            "#defined" => {
                self.signature().map(StatementKind::Defined).ok_or_else(|| self.unexpected("a predicate, as in `p/1.`"))
            }
            "#script" => self.script(first),
            "#theory" => self.theory_definition().map(|theory| StatementKind::Theory(Box::new(theory))),
            unknown => {
                let error = Diagnostic::error(format!("unknown directive `{unknown}`")).at(first, "");
                Err(match (unknown, closest(unknown, DIRECTIVES.into_iter())) {
                    ("#hide", _) => error.help("write `#show.` to hide all atoms, and `#show p/1.` for those to show"),
                    ("#domain", _) => error.help("add the domain atom to the body of each rule that uses its variable"),
                    (_, Some(near)) => error.help(format!("did you mean `{near}`?")),
                    _ => error,
                })
            }
        }
    }

    /// Takes `name/arity.` if that is what follows.
    fn signature(&mut self) -> Option<Signature> {
        let negated = self.at(b'-');
        let name = if negated { self.lexer.peek() } else { self.lexer };
        let (slash, number) = (name.peek(), name.peek().peek());
        let tokens = [name.token, slash.token, number.token, number.peek().token];
        if tokens != [Token::Name, Token::Mark(b'/'), Token::Number, Token::Mark(b'.')] {
            return None;
        }
        let signature =
            Signature { name: self.symbols.names.intern(name.lexeme()), arity: number.lexeme().parse().ok()?, negated };
        while self.bump().token != Token::Mark(b'.') {}
        Some(signature)
    }

    /// `: body.` or `.`
    fn optional_body(&mut self) -> Parsed<Body> {
        let body = if self.eat(b':') { self.body()? } else { Body::default() };
        self.end_statement("`.`")?;
        Ok(body)
    }

    fn show(&mut self) -> Parsed<StatementKind> {
        let signature = self.signature();
        if signature.is_some() || self.eat(b'.') {
            return Ok(StatementKind::ShowSignature(signature));
        }
        Ok(StatementKind::ShowTerm(self.term()?, self.optional_body()?))
    }

    pub fn definition(&mut self, rank: Precedence) -> Parsed<Definition> {
        let (name_span, name) = (self.span(), self.name()?);
        if !self.eat_token(Token::Relation(Relation::Equal)) {
            return Err(self.unexpected("`=`"));
        }
        Ok(Definition { name, name_span, term: self.term()?, rank })
    }

    fn constant(&mut self) -> Parsed<StatementKind> {
        let mut definition = self.definition(Precedence::Default)?;
        self.end_statement("`.`")?;
        if self.eat(b'[') {
            definition.rank = match self.lexer.lexeme() {
                "default" => Precedence::Default,
                "override" => Precedence::Override,
                _ => return Err(self.unexpected("`default` or `override`")),
            };
            self.bump();
            self.expect(b']')?;
        }
        Ok(StatementKind::Const(definition))
    }

    fn include(&mut self) -> Parsed<StatementKind> {
        if self.eat_token(Token::Relation(Relation::Less)) {
            if self.lexer.lexeme() != "incmode" {
                return Err(self.unexpected("`incmode`, the one built-in file"));
            }
            self.bump();
            if !self.eat_token(Token::Relation(Relation::Greater)) {
                return Err(self.unexpected("`>`"));
            }
            return self.end_statement("`.`").map(|()| StatementKind::IncludeIncmode);
        } else if self.token() != Token::Text {
            return Err(self.unexpected("a file name in double quotes"));
        }
        let span = self.span();
        let name = unquote(self.bump().lexeme());
        self.end_statement("`.`")?;
        Ok(StatementKind::Include(name, span))
    }

    fn program(&mut self) -> Parsed<StatementKind> {
        let word = |parser: &mut Self| parser.name().map(|name| parser.symbols.names.text(name).to_owned());
        let name = word(self)?;
        let mut parameters = Vec::new();
        if self.eat(b'(') && !self.eat(b')') {
            parameters = self.separated(b',', word)?;
            self.expect(b')')?;
        }
        self.flattens = parameters.is_empty() && !self.is_unabridged;
        self.end_statement("`.`").map(|()| StatementKind::Program(Heading { name, parameters }))
    }

    fn script(&mut self, first: Span) -> Parsed<StatementKind> {
        self.expect(b'(')?;
        let language = self.bump();
        let name = language.lexeme().to_owned();
        let language = self.span_of(language.start, language.end);
        if !self.at(b')') {
            return Err(self.unexpected("`)`"));
        }
        let start = self.lexer.end;
        let Some(length) = self.text[start..].find("#end") else {
            self.lexer.jump(self.text.len());
            return Err(Diagnostic::error("this script is never closed").at(first, "").help("end it with `#end.`"));
        };
        self.lexer.jump(start + length);
        self.bump();
        let script = Script { language, code: self.span_of(start, start + length) };
        match &*name {
            _ if self.has_host => self.end_statement("`.`").map(|()| StatementKind::Script(script)),
            "python" => Err(needs_host("scripts (`#script`) are", first)),
            _ => Err(unsupported(&format!("scripts (`#script`) in `{name}` are"), first)),
        }
    }

    pub fn weight(&mut self) -> Parsed<Weight> {
        Ok(Weight { value: self.term()?, priority: if self.eat(b'@') { Some(self.term()?) } else { None } })
    }

    fn cost(&mut self) -> Parsed<Cost> {
        let weight = self.weight()?;
        let terms = if self.eat(b',') { self.separated(b',', Self::term)? } else { Vec::new() };
        Ok(Cost { span: self.since(weight.value.span), weight, terms })
    }

    pub fn weak_constraint(&mut self) -> Parsed<Option<StatementKind>> {
        let first = self.span();
        self.bump();
        let body = self.body()?;
        self.end_statement("`,` or `.`")?;
        if !self.eat(b'[') {
            let error = Diagnostic::error("a weak constraint lacks its weight").at(self.since(first), "");
            self.errors.push(error.help("write it after the dot, as in `:~ late(X). [1@0,X]`"));
            return Ok(None);
        }
        let cost = self.cost()?;
        self.expect(b']')?;
        Ok(Some(StatementKind::Weak(body, cost)))
    }

    fn optimize(&mut self, direction: Direction) -> Parsed<StatementKind> {
        let elements = self.braced(|parser| Ok((parser.cost()?, parser.condition()?)))?;
        self.end_statement("`.`")?;
        Ok(StatementKind::Optimize(direction, elements))
    }

    pub fn atom(&mut self) -> Parsed<Term> {
        let term = self.term()?;
        self.as_atom(term)
    }

    fn external(&mut self) -> Parsed<StatementKind> {
        let (atom, body) = (self.atom()?, self.optional_body()?);
        let mut value = None;
        if self.eat(b'[') {
            value = Some(self.term()?);
            self.expect(b']')?;
        }
        Ok(StatementKind::External { atom, body, value })
    }

    fn project(&mut self) -> Parsed<StatementKind> {
        match self.signature() {
            Some(signature) => Ok(StatementKind::ProjectSignature(signature)),
            None => Ok(StatementKind::ProjectAtom(self.atom()?, self.optional_body()?)),
        }
    }

    fn heuristic(&mut self) -> Parsed<StatementKind> {
        let (atom, body) = (self.atom()?, self.optional_body()?);
        self.expect(b'[')?;
        let weight = self.weight()?;
        self.expect(b',')?;
        let modifier = self.term()?;
        self.expect(b']')?;
        Ok(StatementKind::Heuristic { atom, body, weight, modifier })
    }

    fn edge(&mut self) -> Parsed<StatementKind> {
        let ends = self.term()?;
        let pairs =
            if let Some(Node::Pool(_)) = ends.nodes.last() { operands(&ends.nodes) } else { vec![&ends.nodes[..]] };
        if pairs.iter().any(|pair| pair.last() != Some(&Node::Function(Name::EMPTY, 2))) {
            return Err(Diagnostic::error("an edge is a pair, as in `#edge (X,Y) : arc(X,Y).`").at(ends.span, ""));
        }
        Ok(StatementKind::Edge(ends, self.optional_body()?))
    }
}
