//! The `mod` statement, and the attributes that any statement may carry.

use super::cursor::Parser;
use super::syntax::{Attributes, Header};
use crate::diagnostics::{Lint, Result, enumerate};
use crate::model::Class;
use crate::source::Token;

const CLASSES: [(&str, Class); 4] = [
    ("lp", Class::Lp),
    ("mip", Class::Mip),
    ("qp", Class::Qp),
    ("nlp", Class::Nlp),
];

impl Parser<'_> {
    pub fn at_header(&self) -> bool {
        let mut position = self.position;
        if self.word() == Some("pub") {
            position += 1;
            if self.opens_at(position, '(') {
                position = self.source.after(position);
            }
        }
        self.word_at(position) == Some("mod")
            && (position > self.position || self.word_at(position + 1).is_some())
    }

    pub fn header(&mut self) -> Header {
        let mut header = Header {
            attributes: self.attributes(true),
            ..Header::default()
        };
        if !self.at_header() {
            self.expected("the model's name")
                .help("begin with `pub mod name;`, which names the generated module");
            if !self.at_statement() {
                self.recover();
            }
            return header;
        }
        let start = self.position;
        while self.word() != Some("mod") {
            self.advance();
            header.visibility = Some(self.since(start));
        }
        self.position += 1;
        let parsed = self.name("the model's name").and_then(|name| {
            header.name = Some(name);
            if self.eat(":") {
                header.class = Some(self.class()?);
            }
            Ok(())
        });
        if parsed.and_then(|()| self.end_statement()).is_err() {
            self.recover();
        }
        header
    }

    fn class(&mut self) -> Result<Class> {
        let name = self.name("a class")?;
        match CLASSES
            .iter()
            .find(|(word, _)| name.text.eq_ignore_ascii_case(word))
        {
            Some(&(_, class)) => Ok(class),
            None => Err(self
                .diagnostics
                .error(
                    name.site,
                    format!("`{}` is not a class of model", name.text),
                )
                .help(format!(
                    "the classes are {}; without one, any term is allowed",
                    enumerate(CLASSES.map(|(word, _)| word))
                ))),
        }
    }

    pub fn attributes(&mut self, on_header: bool) -> Attributes {
        let mut attributes = Attributes::default();
        while self.at("#") {
            let bracket = self.position + 1 + usize::from(self.punct_at(self.position + 1, "!"));
            if !self.opens_at(bracket, '[') {
                break;
            }
            self.position = bracket;
            let _ = self.group(|parser| parser.attribute(&mut attributes, on_header));
        }
        attributes.doc = attributes.doc.trim().to_owned();
        attributes
    }

    fn attribute(&mut self, attributes: &mut Attributes, on_header: bool) -> Result<()> {
        let name = self.name("an attribute")?;
        match name.text.as_str() {
            "doc" if self.eat("=") => {
                let Some(Token::Text(line)) = self.peek() else {
                    return self.fail("a string");
                };
                self.position += 1;
                attributes.doc += line.strip_prefix(' ').unwrap_or(line);
                attributes.doc.push('\n');
            }
            "allow" if self.opens('(') => {
                attributes
                    .allowed
                    .extend(self.separated(",", Self::lint).into_iter().flatten());
            }
            "amp" if on_header && self.opens('(') => {
                attributes.runtime = Some(self.group(Self::runtime_path)?)
            }
            _ => {
                return Err(self
                    .diagnostics
                    .error(
                        name.site,
                        format!("`{}` is not an attribute of this statement", name.text),
                    )
                    .help(
                        "a statement takes `///` comments and `#[allow(…)]`; the `mod` statement \
                         also `#[amp(crate = path)]`",
                    ));
            }
        }
        Ok(())
    }

    fn lint(&mut self) -> Result<Lint> {
        let name = self.name("a warning's name")?;
        Lint::ALL
            .into_iter()
            .find(|lint| lint.name() == name.text)
            .ok_or_else(|| {
                self.diagnostics
                    .error(
                        name.site,
                        format!("`{}` is not one of the model's warnings", name.text),
                    )
                    .help(format!("they are {}", enumerate(Lint::ALL.map(Lint::name))))
            })
    }

    fn runtime_path(&mut self) -> Result<crate::source::Site> {
        if !(self.eat_word("crate") && self.eat("=")) {
            return self.fail("`crate = path`");
        }
        let start = self.position;
        self.eat("::");
        loop {
            self.name("a path such as `::amp_core`")?;
            if !self.eat("::") {
                return Ok(self.since(start));
            }
        }
    }
}
