//! Statements that start with `#`, and weak constraints.

use super::lexer::Token;
use super::parser::{Include, Parsed, Parser, needs_host, unsupported};
use super::terms::unquote;
use super::tree::*;
use crate::source::{Diagnostic, Span, closest};
use crate::symbol::{Name, Relation, UnaryOp};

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
    /// Parses a directive. Returns false, having taken nothing, if the keyword starts a rule.
    pub fn directive(&mut self) -> Parsed<bool> {
        if self.at_term() || self.at_aggregate() || ["#true", "#false"].contains(&self.lexer.lexeme()) {
            return Ok(false);
        }
        let first = self.span();
        match self.bump().lexeme() {
            "#show" => self.show(first)?,
            "#const" => self.constant()?,
            "#include" => self.include(first)?,
            "#program" => self.program()?,
            "#minimize" | "#minimise" => self.optimize(first, false)?,
            "#maximize" | "#maximise" => self.optimize(first, true)?,
            "#external" => self.external(first)?,
            "#project" => self.project(first)?,
            "#heuristic" => self.heuristic(first)?,
            "#edge" => self.edge(first)?,
            "#defined" => {
                let signature = self.signature().ok_or_else(|| self.unexpected("a predicate, as in `p/1.`"))?;
                self.tree.defined.push(signature);
            }
            "#script" => self.script(first)?,
            "#theory" => return Err(unsupported("theories (`#theory`) are", first)),
            unknown => {
                let error = Diagnostic::error(format!("unknown directive `{unknown}`")).at(first, "");
                return Err(match (unknown, closest(unknown, DIRECTIVES.into_iter())) {
                    ("#hide", _) => error.help("write `#show.` to hide all atoms, and `#show p/1.` for those to show"),
                    ("#domain", _) => error.help("add the domain atom to the body of each rule that uses its variable"),
                    (_, Some(near)) => error.help(format!("did you mean `{near}`?")),
                    _ => error,
                });
            }
        }
        Ok(true)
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
    fn optional_body(&mut self) -> Parsed<Vec<BodyItem>> {
        let body = if self.eat(b':') { self.body()? } else { Vec::new() };
        self.end_statement("`.`")?;
        Ok(body)
    }

    fn add_directive(&mut self, first: Span, directive: Directive, terms: Vec<Term>, body: Vec<BodyItem>) {
        self.add(Statement { head: Head::Directive(directive, terms), body, span: self.since(first) });
    }

    fn show(&mut self, first: Span) -> Parsed<()> {
        let signature = self.signature();
        if signature.is_some() || self.eat(b'.') {
            self.tree.shown.get_or_insert_default().extend(signature);
        } else {
            let (term, body) = (self.term()?, self.optional_body()?);
            self.add_directive(first, Directive::Show, vec![term], body);
        }
        Ok(())
    }

    pub fn definition(&mut self, rank: Precedence) -> Parsed<Definition> {
        let name = self.name()?;
        if !self.eat_token(Token::Relation(Relation::Equal)) {
            return Err(self.unexpected("`=`"));
        }
        Ok(Definition { name, term: self.term()?, rank })
    }

    fn constant(&mut self) -> Parsed<()> {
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
        self.tree.definitions.push(definition);
        Ok(())
    }

    fn include(&mut self, first: Span) -> Parsed<()> {
        if self.eat_token(Token::Relation(Relation::Less)) {
            if self.lexer.lexeme() != "incmode" {
                return Err(self.unexpected("`incmode`, the one built-in file"));
            }
            self.bump();
            if !self.eat_token(Token::Relation(Relation::Greater)) {
                return Err(self.unexpected("`>`"));
            }
            self.tree.incremental = Some(self.since(first));
            return self.end_statement("`.`");
        } else if self.token() != Token::Text {
            return Err(self.unexpected("a file name in double quotes"));
        }
        let (span, name) = (self.span(), unquote(self.bump().lexeme()));
        self.end_statement("`.`")?;
        self.include = Some(Include { name, span, heading: self.block.heading.clone(), rest: self.previous_end });
        Ok(())
    }

    fn program(&mut self) -> Parsed<()> {
        let word = |parser: &mut Self| parser.name().map(|name| parser.symbols.names.text(name).to_owned());
        let (name, mut parameters) = (word(self)?, Vec::new());
        if self.eat(b'(') && !self.eat(b')') {
            parameters = self.separated(b',', word)?;
            self.expect(b')')?;
        }
        self.begin_block(Heading { name, parameters });
        self.end_statement("`.`")
    }

    fn script(&mut self, first: Span) -> Parsed<()> {
        self.expect(b'(')?;
        let language = self.bump().lexeme().to_owned();
        if !self.at(b')') {
            return Err(self.unexpected("`)`"));
        }
        let start = self.lexer.end;
        let Some(length) = self.file.text[start..].find("#end") else {
            self.lexer.jump(self.file.text.len());
            return Err(Diagnostic::error("this script is never closed").at(first, "").help("end it with `#end.`"));
        };
        self.lexer.jump(start + length);
        self.bump();
        match &*language {
            "python" if self.has_host => {
                self.tree.scripts.push(self.file.span(start, start + length));
                self.end_statement("`.`")
            }
            "python" => Err(needs_host("scripts (`#script`) are", first)),
            _ => Err(unsupported(&format!("scripts (`#script`) in `{language}` are"), first)),
        }
    }

    fn integer_term(&mut self, value: i64) -> Term {
        Term { nodes: vec![Node::Value(self.symbols.integer(value))], span: self.span() }
    }

    /// `weight@priority`, where the priority is 0 if left out.
    fn weight(&mut self) -> Parsed<Vec<Term>> {
        Ok(vec![self.term()?, if self.eat(b'@') { self.term()? } else { self.integer_term(0) }])
    }

    /// `weight@priority, term, ...` as the three terms of `Directive::Weak`.
    fn weighted_tuple(&mut self) -> Parsed<Vec<Term>> {
        let mut terms = self.weight()?;
        let rest = if self.eat(b',') { self.separated(b',', Self::term)? } else { Vec::new() };
        let root = Node::Function(Name::EMPTY, rest.len() as u32);
        terms.push(Term {
            nodes: rest.into_iter().flat_map(|term| term.nodes).chain([root]).collect(),
            span: terms[0].span,
        });
        Ok(terms)
    }

    pub fn weak_constraint(&mut self, first: Span) -> Parsed<()> {
        let body = self.body()?;
        self.end_statement("`,` or `.`")?;
        if !self.eat(b'[') {
            let error = Diagnostic::error("a weak constraint lacks its weight").at(self.since(first), "");
            self.errors.push(error.help("write it after the dot, as in `:~ late(X). [1@0,X]`"));
            return Ok(());
        }
        let terms = self.weighted_tuple()?;
        self.expect(b']')?;
        self.add_directive(first, Directive::Weak, terms, body);
        Ok(())
    }

    fn optimize(&mut self, first: Span, maximize: bool) -> Parsed<()> {
        let elements = self.braced(|parser| Ok((parser.weighted_tuple()?, parser.condition()?)))?;
        self.end_statement("`.`")?;
        for (mut terms, condition) in elements {
            if maximize {
                terms[0].nodes.push(Node::Unary(UnaryOp::Minus));
            }
            let body = condition.into_iter().map(|literal| BodyItem::Literal(Conditional { literal, condition: None }));
            self.add_directive(first, Directive::Weak, terms, body.collect());
        }
        Ok(())
    }

    fn atom(&mut self) -> Parsed<Term> {
        let term = self.term()?;
        self.as_atom(term)
    }

    fn external(&mut self, first: Span) -> Parsed<()> {
        let (atom, body) = (self.atom()?, self.optional_body()?);
        let mut value = Term { nodes: vec![Node::Function(self.symbols.names.intern("false"), 0)], span: atom.span };
        if self.eat(b'[') {
            value = self.term()?;
            self.expect(b']')?;
        }
        self.add_directive(first, Directive::External, vec![atom, value], body);
        Ok(())
    }

    fn project(&mut self, first: Span) -> Parsed<()> {
        if let Some(signature) = self.signature() {
            self.tree.projected.push(signature);
        } else {
            let (atom, body) = (self.atom()?, self.optional_body()?);
            self.add_directive(first, Directive::Project, vec![atom], body);
        }
        Ok(())
    }

    fn heuristic(&mut self, first: Span) -> Parsed<()> {
        let (mut terms, body) = (vec![self.atom()?], self.optional_body()?);
        self.expect(b'[')?;
        terms.extend(self.weight()?);
        self.expect(b',')?;
        terms.push(self.term()?);
        self.expect(b']')?;
        self.add_directive(first, Directive::Heuristic, terms, body);
        Ok(())
    }

    fn edge(&mut self, first: Span) -> Parsed<()> {
        let ends = self.term()?;
        let pairs =
            if let Some(Node::Pool(_)) = ends.nodes.last() { operands(&ends.nodes) } else { vec![&ends.nodes[..]] };
        if pairs.iter().any(|pair| pair.last() != Some(&Node::Function(Name::EMPTY, 2))) {
            return Err(Diagnostic::error("an edge is a pair, as in `#edge (X,Y) : arc(X,Y).`").at(ends.span, ""));
        }
        let body = self.optional_body()?;
        self.add_directive(first, Directive::Edge, vec![ends], body);
        Ok(())
    }
}
