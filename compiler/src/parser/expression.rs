//! Expressions, by precedence climbing over the dialect's operator tables.

use tenprint_runtime::abi::MAX_RANK;

use super::{Builtin, Expected, Form, Mistake, Parsed, Parser, codes};
use crate::ir::Relation;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Operation, Place, TokenKind};

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.expression_above(0, true)
    }

    /// An expression whose operators all have a level above `level`. `is_start` says whether a
    /// prefix that may only start an expression is allowed.
    pub fn expression_above(&mut self, level: u8, is_start: bool) -> Parsed<Expr> {
        self.nested(|parser| {
            let grammar = &parser.dialect.grammar;
            let mut left = parser.prefixed(is_start)?;
            loop {
                if let Some(infix) = parser.longest(grammar.infixes, |infix| infix.text)
                    && infix.level > level
                {
                    parser.accept(infix.text);
                    let is_start = grammar.relation_level.is_some_and(|it| infix.level < it);
                    left = (infix.build)(left, parser.expression_above(infix.level, is_start)?);
                } else if let Some(own_level) = grammar.relation_level.filter(|&it| it > level)
                    && let Some(relation) = parser.accept_relation()
                {
                    left = left.compare(relation, parser.expression_above(own_level, true)?);
                } else {
                    return Ok(left);
                }
            }
        })
    }

    fn accept_relation(&mut self) -> Option<Relation> {
        let relations = self.dialect.grammar.relations;
        self.accept_longest(relations, |it| it.0).map(|it| it.1)
    }

    /// Two expressions with a relation between them, where relations are not values.
    pub fn comparison(&mut self) -> Parsed<Expr> {
        let left = self.expression()?;
        let relation = self.relation()?;
        Ok(left.compare(relation, self.expression()?))
    }

    pub fn relation(&mut self) -> Parsed<Relation> {
        self.accept_relation()
            .ok_or_else(|| self.expected(Expected::Relation))
    }

    fn prefixed(&mut self, is_start: bool) -> Parsed<Expr> {
        let Some(prefix) = self.longest(self.dialect.grammar.prefixes, |it| it.text) else {
            return self.operand();
        };
        if !prefix.anywhere && !is_start {
            let help = format!("put `{}` and its operand in brackets", prefix.text);
            return Err(self.expected(Expected::Operand).help(help));
        }
        let start = self.here();
        self.accept(prefix.text);
        let operand = self.expression_above(prefix.level, false)?;
        Ok((prefix.build)(operand).spanning(self.since(start)))
    }

    /// A constant, a variable, a call or an expression in brackets.
    pub fn operand(&mut self) -> Parsed<Expr> {
        let grammar = &self.dialect.grammar;
        let start = self.here();
        if let Some(own) = (grammar.operand)(self)? {
            return Ok(own);
        }
        if let Some(number) = self.number() {
            return Ok(number);
        }
        if let Some((bytes, span)) = self.quoted()? {
            return Ok(Expr::text(bytes, span));
        }
        if self.at("(") {
            return self.bracketed(Parser::expression);
        }
        if let Some(builtin) = self.accept_longest(grammar.builtins, |it| it.keyword) {
            let outer = self.syntax.replace(builtin.syntax);
            let call = self.builtin(builtin, self.since(start));
            self.syntax = outer;
            return call;
        }
        if self.at("FN") && grammar.words.contains(&"FN") {
            let name = self.function_name()?;
            let arguments = self.optional_arguments()?;
            return Ok(Expr::new(
                ExprKind::Function(name, arguments),
                self.since(start),
            ));
        }
        let place = self.optional_place()?;
        Ok(place
            .ok_or_else(|| self.expected(Expected::Operand))?
            .into())
    }

    /// Whether a built-in or a function of the program is called here, rather than a variable named.
    pub fn at_call(&self) -> bool {
        self.at("FN")
            || self
                .longest(self.dialect.grammar.builtins, |it| it.keyword)
                .is_some()
    }

    fn builtin(&mut self, builtin: &Builtin, keyword: Span) -> Parsed<Expr> {
        Ok(match builtin.form {
            Form::Math(function) => {
                let argument = self.arguments_of(builtin, keyword, 1, 1)?;
                Expr::apply(Operation::Function(function), argument, self.since(keyword))
            }
            Form::Call(entry) => {
                let count = entry
                    .parameters
                    .iter()
                    .filter(|kind| !kind.is_implicit())
                    .count();
                let arguments = self.arguments_of(builtin, keyword, count, count)?;
                Expr::call(entry, arguments, self.since(keyword))
            }
            Form::Build(least, most, build) => {
                let arguments = self.arguments_of(builtin, keyword, least, most)?;
                build(arguments, self.since(keyword)).spanning(self.since(keyword))
            }
            Form::Parse(parse) => parse(self, keyword)?,
        })
    }

    fn arguments_of(
        &mut self,
        builtin: &Builtin,
        keyword: Span,
        least: usize,
        most: usize,
    ) -> Parsed<Vec<Expr>> {
        let arguments = if least == 0 {
            self.optional_arguments()?
        } else {
            self.arguments()?
        };
        let count = arguments.len();
        if (least..=most).contains(&count) {
            return Ok(arguments);
        }
        let wanted = match (least, most) {
            (0, 0) => "no arguments".into(),
            (1, 1) => "one argument".into(),
            _ if least == most => format!("{least} arguments"),
            _ => format!("{least} to {most} arguments"),
        };
        let message = format!("{} takes {wanted}, not {count}", builtin.keyword);
        let mut mistake = Mistake::new(&codes::ARGUMENT_COUNT, self.since(keyword), message)
            .label("in this call")
            .help(format!("the form is `{}`", builtin.syntax));
        mistake.expected = Some(Expected::Token(if count < least { "," } else { ")" }));
        Err(mistake)
    }

    /// Expressions in brackets.
    pub fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.bracketed(|parser| parser.list(Parser::expression))
    }

    fn optional_arguments(&mut self) -> Parsed<Vec<Expr>> {
        if self.at("(") {
            self.arguments()
        } else {
            Ok(Vec::new())
        }
    }

    fn at_square_bracket(&self) -> bool {
        self.at("[") && self.dialect.grammar.words.contains(&"[")
    }

    /// Subscripts or bounds, in brackets.
    pub fn subscripts(&mut self) -> Parsed<Vec<Expr>> {
        let start = self.here();
        let subscripts = if self.at_square_bracket() {
            self.expect("[")?;
            let subscripts = self.list(Parser::expression)?;
            self.expect("]").map(|()| subscripts)?
        } else {
            self.arguments()?
        };
        if subscripts.len() > MAX_RANK {
            let message = format!("an array can have at most {MAX_RANK} subscripts");
            return Err(Mistake::new(&codes::TOO_LARGE, self.since(start), message)
                .label(format!("{} subscripts", subscripts.len()))
                .help("combine some of them into one"));
        }
        Ok(subscripts
            .into_iter()
            .map(self.dialect.grammar.subscript)
            .collect())
    }

    /// A variable or an element.
    pub fn place(&mut self) -> Parsed<Place> {
        self.optional_place()?
            .ok_or_else(|| self.expected(Expected::Variable))
    }

    fn optional_place(&mut self) -> Parsed<Option<Place>> {
        let Some(name) = (self.dialect.grammar.name)(self) else {
            return Ok(None);
        };
        if !self.at("(") && !self.at_square_bracket() {
            self.record(TokenKind::Variable(name.text.clone()), name.span);
            return Ok(Some(name.into()));
        }
        self.record(TokenKind::Array(name.text.clone()), name.span);
        let subscripts = self.subscripts()?;
        let span = self.since(name.span);
        Ok(Some(Place {
            name,
            subscripts,
            span,
        }))
    }
}
