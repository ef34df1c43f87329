//! From tokens to statements. A statement that goes wrong keeps what was read of it, so that its
//! symbol is still declared, and parsing resumes at the next one.

mod cursor;
mod data;
mod expr;
mod head;
mod header;
mod keys;
mod keywords;
mod operand;
mod recovery;
pub(crate) mod syntax;
mod table;

use crate::diagnostics::{Diagnostics, Reported, Result};
use crate::source::{Site, Source};
pub(crate) use cursor::DEEPEST;
use cursor::Parser;
pub(crate) use keys::LONGEST_LISTED_RANGE;
use keywords::Keyword;
use syntax::{Attributes, Body, Expr, File, Head, Members, Name, Parameter, Statement, Variable};

pub(crate) fn parse(source: &Source, diagnostics: &mut Diagnostics) -> File {
    let mut parser = Parser::new(source, diagnostics);
    let header = parser.header();
    let (mut statements, mut nameless, mut has_gaps) = (Vec::new(), 0, false);
    while !parser.at_end() {
        if parser.eat(";") {
            continue;
        }
        let declares = parser.at_declaring_keyword();
        let statement = parser.statement();
        nameless += usize::from(declares && statement.is_none());
        has_gaps |= statement.is_none();
        statements.extend(statement);
        parser.skip_remnant();
    }
    File {
        header,
        statements,
        skipped: parser.skipped,
        nameless,
        has_gaps,
    }
}

impl Parser<'_> {
    fn statement(&mut self) -> Option<Statement> {
        self.too_deep = false;
        let attributes = self.attributes(false);
        if self.at_loop() {
            return self.for_loop(attributes);
        }
        let start = self.position;
        let Ok((keyword, name)) = self
            .keyword()
            .and_then(|keyword| Ok((keyword, self.name("a name")?)))
        else {
            if self.position == start && !self.at_end() {
                self.skip();
            }
            self.recover();
            return None;
        };
        if !matches!(keyword, Keyword::None | Keyword::Step) {
            self.declared.insert(name.text.clone());
        }
        let mut head = Head {
            name,
            items: Vec::new(),
            conditions: Vec::new(),
            unit: None,
        };
        let mut body = self.empty_body(keyword, &head.name);
        let parsed = self
            .head(&mut head)
            .and_then(|()| self.body(&head, &mut body));
        let site = self.since(start);
        if parsed.and_then(|()| self.end_statement()).is_err() {
            self.abandon(&mut head);
        }
        Some(Statement {
            attributes,
            site,
            head,
            body,
        })
    }

    fn for_loop(&mut self, attributes: Attributes) -> Option<Statement> {
        let (start, open) = (self.position, self.brace_ahead(&[])?);
        let name = self.name("`for`").ok()?;
        let mut domain = self.expression();
        if domain.is_ok() && self.position != open {
            domain = Err(self
                .expected("`{`")
                .help("several indices go in one pair of parentheses: `for (i, j) { … }`"));
        }
        self.position = open;
        let body = self.nested(|parser| {
            parser.group(|parser| {
                let mut body = Vec::new();
                while !parser.at_end() {
                    if !parser.eat(";") {
                        body.extend(parser.statement());
                    }
                }
                Ok(body)
            })
        });
        self.position = self.source.after(open);
        let items = vec![domain.unwrap_or_else(|Reported| Expr::error(Site::token(start + 1)))];
        Some(Statement {
            attributes,
            site: self.since(start),
            head: Head {
                name,
                items,
                conditions: Vec::new(),
                unit: None,
            },
            body: Body::Loop(body.unwrap_or_default()),
        })
    }

    /// What the statement is taken for if no more of it can be read.
    fn empty_body(&mut self, keyword: Keyword, name: &Name) -> Body {
        let value = Expr::error(name.site);
        match keyword {
            Keyword::Set => Body::Set(Members::Listed {
                keys: Vec::new(),
                complete: false,
            }),
            Keyword::Alias => Body::Alias(Vec::new()),
            Keyword::Parameter => Body::Parameter(Parameter::default()),
            Keyword::Check => Body::Check(value),
            Keyword::Variable => Body::Variable(Variable::default()),
            Keyword::Objective { maximize } => Body::Objective { maximize, value },
            Keyword::Size => Body::Size,
            Keyword::Report => Body::Report(Some(value)),
            Keyword::Named => Body::Named(value),
            Keyword::Step => Body::Step(value),
            Keyword::Submodel => Body::Submodel(Vec::new()),
            Keyword::Points(kind) => Body::Points(kind, Vec::new()),
            Keyword::None if self.at_attribute() => {
                self.position += 1;
                let attribute = self.name("an attribute").unwrap_or_else(|_| name.clone());
                Body::Assignment { attribute, value }
            }
            Keyword::None => Body::Equation {
                row: value,
                switch: None,
            },
        }
    }

    fn body(&mut self, head: &Head, body: &mut Body) -> Result<()> {
        match body {
            Body::Set(members) => *members = self.set(head)?,
            Body::Alias(names) => self.aliases(names)?,
            Body::Parameter(parameter) => self.parameter(parameter)?,
            Body::Variable(variable) => self.variable(variable)?,
            Body::Check(value) | Body::Objective { value, .. } => {
                self.separator(head, "..")?;
                *value = self.whole_expression()?;
            }
            Body::Equation { row, switch } => {
                self.separator(head, "..")?;
                let relation = self.expression()?;
                if self.eat_word("if") {
                    *switch = Some(self.expression()?);
                }
                self.refuse_leftovers(&relation)?;
                *row = relation;
            }
            Body::Size if self.at("=") => {
                let name = &head.name.text;
                let error = self.diagnostics.error(
                    self.here(),
                    "a size is given at run time, as a field of `Sets`",
                );
                return Err(error.help(format!("write `size {name};`, or for a number that is fixed in the model `let {name} = …;`")));
            }
            Body::Size | Body::Loop(_) => {}
            Body::Report(value) if self.at_end() || self.at(";") => *value = None,
            Body::Report(value) => {
                self.separator(head, "=")?;
                *value = Some(self.whole_expression()?);
            }
            Body::Named(value) | Body::Step(value) | Body::Assignment { value, .. } => {
                self.separator(head, "=")?;
                *value = self.whole_expression()?;
            }
            Body::Submodel(names) => {
                self.separator(head, "=")?;
                if !self.opens('{') {
                    return self.fail("an objective and equations in braces");
                }
                names.extend(
                    self.separated(",", |parser| parser.name("an objective or equation"))
                        .into_iter()
                        .flatten(),
                );
            }
            Body::Points(_, points) => {
                self.separator(head, "=")?;
                *points = self.list()?;
            }
        }
        Ok(())
    }

    fn set(&mut self, head: &Head) -> Result<Members> {
        let has_members = self.eat("=");
        if self.at("/") {
            Ok(self.slashes(true))
        } else if has_members {
            self.members(!head.items.is_empty())
        } else if self.at_statement_end() {
            Ok(Members::Open)
        } else {
            Err(self.expected("`=` or `;`").help(format!(
                "write `set {0} = {{a, b}};`, or `set {0};` for members given at run time",
                head.name.text
            )))
        }
    }

    fn aliases(&mut self, names: &mut Vec<Name>) -> Result<()> {
        if !self.eat(":") {
            return Err(self
                .expected("`:`")
                .help("the set comes first, then its further names: `alias city: a, b;`"));
        }
        loop {
            names.push(self.name("a name")?);
            if !self.eat(",") || self.at(";") {
                return Ok(());
            }
        }
    }

    /// The `..` or `=` after a head.
    fn separator(&mut self, head: &Head, ours: &str) -> Result<()> {
        if !self.at("...") && self.eat(ours) {
            return Ok(());
        }
        let start = self.position;
        if ["...", "..", ":", "="]
            .into_iter()
            .any(|slip| !self.at("==") && self.eat(slip))
        {
            let head = self.source.quote(Site {
                start: head.name.site.start,
                end: start,
            });
            let (site, gap) = (self.since(start), if ours == "=" { " " } else { "" });
            self.diagnostics
                .error(
                    site,
                    format!(
                        "expected `{ours}`, found `{}`",
                        self.source.text(site).replace(' ', "")
                    ),
                )
                .help(format!("write `{head}{gap}{ours} …`"));
            return Ok(());
        }
        let condition = head
            .conditions
            .last()
            .map(|condition| self.source.quote(condition.site));
        let error = self.expected(&format!("`{ours}`"));
        Err(match condition {
            Some(condition) => error.help(format!(
                "a condition with an operator needs parentheses: `$({condition} …)`"
            )),
            None if ours == ".." => error
                .help("a name and `..` come before the algebra, as in `minimize cost.. 2 * x;`"),
            None => error.help(format!("write `{} = …`", head.name.text)),
        })
    }

    fn whole_expression(&mut self) -> Result<Expr> {
        let expression = self.expression()?;
        self.refuse_leftovers(&expression)?;
        Ok(expression)
    }

    /// An expression that stops early is not checked, since its end might have made it right.
    fn refuse_leftovers(&mut self, expression: &Expr) -> Result<()> {
        if self.at_statement_end() {
            return Ok(());
        }
        self.refuse_juxtaposition(expression)?;
        let (is_bracket, is_dots) = (self.opens('['), self.at(".."));
        let error = self.expected("an operator or `;`");
        Err(if is_bracket {
            error.help("indices go in parentheses, and a unit follows a declaration's domain")
        } else if is_dots {
            error.help("`..` follows the head of a statement; end the one before it with `;`")
        } else {
            Reported
        })
    }
}
