//! Reads the part of the language that the property tests use.

pub type Word = &'static str;

#[derive(Clone, Debug)]
pub enum Expr {
    Number(f64),
    /// A name with its arguments, if any. A tuple has the name `""`, and a sign is `0 - e`.
    Call(Word, Vec<Expr>),
    Binary(Word, Box<Expr>, Box<Expr>),
}

impl Expr {
    /// What stands before any `$`.
    fn unguarded(&self) -> (Word, &[Expr]) {
        match self {
            Expr::Call(name, arguments) => (name, arguments),
            Expr::Binary("$", inner, _) => inner.unguarded(),
            _ => panic!("{self:?} has no name"),
        }
    }

    pub fn name(&self) -> Word {
        self.unguarded().0
    }

    pub fn arguments(&self) -> &[Expr] {
        self.unguarded().1
    }
}

/// From the loosest to the tightest.
const OPERATORS: [&[Word]; 8] = [
    &["or"],
    &["and"],
    &["<", "<=", "==", "!=", ">=", ">"],
    &["+", "-", "++", "--"],
    &["*", "/"],
    &["^"],
    &["$"],
    &["in"],
];
const COMPARISON: usize = 2;
const SUM: usize = 3;
const POWER: usize = 5;

/// The text of one statement that is still to be read.
pub struct Reader(pub Word);

impl Reader {
    fn peek(&self) -> Word {
        let text = self.0.trim_start();
        let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
        let word = &text[..text.find(|c| !in_word(c)).unwrap_or(text.len())];
        let word = word.split("..").next().unwrap();
        let pair = ["..", "<=", ">=", "==", "!=", "++", "--"];
        match pair.into_iter().find(|pair| text.starts_with(pair)) {
            Some(pair) => pair,
            None => &text[..word.len().max(1).min(text.len())],
        }
    }

    pub fn word(&mut self) -> Word {
        let word = self.peek();
        self.0 = &self.0.trim_start()[word.len()..];
        word
    }

    pub fn eat(&mut self, word: Word) -> bool {
        self.peek() == word && self.word() == word
    }

    pub fn expr(&mut self) -> Expr {
        self.level(0)
    }

    /// An expression that stops at a comparison.
    pub fn operand(&mut self) -> Expr {
        self.level(SUM)
    }

    fn level(&mut self, level: usize) -> Expr {
        let Some(operators) = OPERATORS.get(level) else {
            return self.atom();
        };
        let mut left = self.level(level + 1);
        while operators.contains(&self.peek()) {
            left = Expr::Binary(self.word(), left.into(), self.level(level + 1).into());
        }
        left
    }

    fn atom(&mut self) -> Expr {
        match self.word() {
            "-" => Expr::Binary("-", Expr::Number(0.0).into(), self.level(POWER).into()),
            "not" => Expr::Call("not", vec![self.level(COMPARISON)]),
            "(" => Expr::Call("", self.arguments()),
            "{" => {
                let side = self.expr();
                assert!(self.eat("}"));
                side
            }
            "if" => {
                let (condition, then) = (self.expr(), self.atom());
                let otherwise = if self.eat("else") {
                    self.atom()
                } else {
                    Expr::Number(0.0)
                };
                Expr::Call("if", vec![condition, then, otherwise])
            }
            word => match word.parse() {
                Ok(number) => Expr::Number(number),
                Err(_) if self.eat("(") => Expr::Call(word, self.arguments()),
                Err(_) => Expr::Call(word, Vec::new()),
            },
        }
    }

    fn arguments(&mut self) -> Vec<Expr> {
        let mut arguments = vec![self.expr()];
        while self.eat(",") {
            arguments.push(self.expr());
        }
        assert!(self.eat(")"), "no `)` before `{}`", self.0);
        arguments
    }
}

/// The statements of a text. A loop ends with its braces.
pub fn statements(text: Word) -> Vec<Word> {
    let (mut all, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        let ends_loop = letter == '}' && Reader(&text[start..]).word() == "for";
        if depth == 0 && (letter == ';' || ends_loop) {
            all.push(&text[start..at + usize::from(ends_loop)]);
            start = at + 1;
        }
    }
    all
}
