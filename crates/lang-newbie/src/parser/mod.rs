//! Tokens to a syntax tree: lines, blocks and definitions.

mod expressions;
mod mistakes;
mod statements;

use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Checked, Cursor, Depth, Grammar, Limit, Name, Reported, Reporter, Symbol};
use rustc_hash::FxHashSet;

use crate::ast::{Ast, Block, Callee, Class, Function, Module, TOP_LEVEL};
use crate::lexer::{Kind, spells, tokenize};

/// Adds a file's definitions to `ast`. The user's file comes first, and alone has top-level statements.
pub fn parse(file: &SourceFile, module: Module, ast: &mut Ast, reporter: &mut Reporter) {
    let tokens = tokenize(file, reporter);
    if reporter.count() > 0 {
        return;
    }
    if module == Module::USER {
        ast.functions.push(Function::default());
    }
    let span = file.opening();
    let mut parser = Parser {
        cursor: Cursor::new(file, tokens),
        ast,
        reporter,
        function: Function { name: "<top level>".into(), span, module, ..Function::default() },
        in_function: false,
        blocks: 0,
        loops: Vec::new(),
        depth: Depth::default(),
        line_start: 0,
        place_start: usize::MAX,
        place_end: usize::MAX,
    };
    parser.function.body = parser.lines();
    if module == Module::USER {
        parser.ast.functions[TOP_LEVEL] = parser.function;
    }
}

struct Parser<'a> {
    cursor: Cursor<'a, Kind>,
    ast: &'a mut Ast,
    reporter: &'a mut Reporter,
    function: Function,
    in_function: bool,
    blocks: usize,
    /// The loops around the cursor, with their variables.
    loops: Vec<Option<Symbol>>,
    depth: Depth,
    line_start: usize,
    /// An operand that starts at this token may be the target of an assignment.
    place_start: usize,
    /// The token after such a target, where `=` assigns rather than compares.
    place_end: usize,
}

impl<'a> Parser<'a> {
    fn lines(&mut self) -> Block {
        let mut block = Block::new();
        while !self.cursor.eat(Kind::Dedent) && !self.cursor.at(Kind::End) && !self.reporter.is_full() {
            let depth = self.depth;
            self.line_start = self.cursor.position();
            let is_definition = self.cursor.at(Kind::Keyword("def")) || self.at_command("define");
            let line = if is_definition { self.definition() } else { self.statement().map(|stmt| block.push(stmt)) };
            if line.is_err() {
                self.depth = depth;
                self.skip_statement();
            }
        }
        block
    }

    /// Moves past the line that has a mistake, and the blocks and `else` parts that go with it.
    fn skip_statement(&mut self) {
        self.cursor.seek(self.line_start);
        let mut open = 0;
        while !self.cursor.at(Kind::End) {
            let kind = self.cursor.advance().kind;
            open += i32::from(kind == Kind::Indent) - i32::from(kind == Kind::Dedent);
            let goes_on = matches!(self.cursor.peek().kind, Kind::Indent | Kind::Keyword("else"));
            if open <= 0 && matches!(kind, Kind::Newline | Kind::Dedent) && !goes_on {
                break;
            }
        }
    }

    /// The end of a heading's line, and the block below it.
    fn block(&mut self) -> Checked<Block> {
        let heading = self.cursor.token_at(self.line_start).span;
        self.end_line()?;
        if !self.cursor.at(Kind::Indent) {
            let message = format!("this `{}` has no indented lines below it", self.cursor.text(heading));
            return Err(self.reporter.error_with_hint(
                heading,
                message,
                "indent the lines that belong to it by four spaces",
            ));
        }
        self.nested(Limit::Blocks, |parser| {
            parser.cursor.advance();
            parser.blocks += 1;
            let block = parser.lines();
            parser.blocks -= 1;
            Ok(block)
        })
    }

    fn definition(&mut self) -> Checked<()> {
        if self.blocks > 0 {
            return Err(
                self.error("a definition cannot be inside a block", "move it out, and start it at the left margin")
            );
        }
        self.cursor.advance();
        let is_named =
            self.cursor.peek_ahead(1).kind == Kind::Name && (!self.word_at(1, "with") || self.word_at(2, "with"));
        let is_class = is_named && self.eat_word("class");
        if is_named && !is_class {
            self.eat_word("function");
        }
        let name = self.name("a name for what is being defined")?;
        let (params, module) = (self.params(name)?, self.function.module);
        if is_class {
            self.end_line()?;
            self.define(name, Callee::Class(self.ast.classes.len()));
            for field in &params {
                self.ast.owners.entry((module, field.symbol)).or_default().push(self.ast.classes.len());
            }
            self.ast.classes.push(Class { name, module, fields: params });
            return Ok(());
        }
        let title = self.cursor.text(name.span).into();
        let function = Function { name: title, span: name.span, module, params, ..Function::default() };
        let top_level = std::mem::replace(&mut self.function, function);
        self.in_function = true;
        let body = self.block();
        self.in_function = false;
        let mut function = std::mem::replace(&mut self.function, top_level);
        function.body = body?;
        self.define(name, Callee::Function(self.ast.functions.len()));
        self.ast.functions.push(function);
        Ok(())
    }

    fn define(&mut self, name: Name, callee: Callee) {
        let earlier = match self.ast.definitions.insert((self.function.module, name.symbol), callee) {
            Some(Callee::Function(function)) => self.ast.functions[function].span,
            Some(Callee::Class(class)) => self.ast.classes[class].name.span,
            _ => return,
        };
        let error = Diagnostic::error(name.span, format!("`{}` is defined twice", self.cursor.text(name.span)));
        self.reporter
            .report(error.with_label(earlier, "first defined here").with_hint("give one of them another name"));
    }

    fn params(&mut self, owner: Name) -> Checked<Vec<Name>> {
        let has_with = self.eat_word("with");
        let has_none = self.eat_word("no");
        if !has_with || !self.eat_word("params") {
            let owner = self.cursor.text(owner.span);
            let hint = format!("write `{owner} with params a, b`, or `{owner} with no params`");
            return Err(self.error(format!("`with params` is missing after `{owner}`"), hint));
        }
        let (mut params, mut seen) = (Vec::new(), FxHashSet::default());
        if has_none {
            return Ok(params);
        }
        let opener = self.cursor.peek();
        let is_bracketed = self.eat("(");
        let mut has_more = !(is_bracketed && self.cursor.at(Kind::Mark(")")));
        while has_more {
            let param = self.name("the name of a parameter")?;
            if !seen.insert(param.symbol) {
                let message = format!("two parameters are called `{}`", self.cursor.text(param.span));
                self.reporter.error_with_hint(param.span, message, "give each one its own name");
            }
            params.push(param);
            self.within(Limit::Parameters.check(params.len()))?;
            if self.cursor.at(Kind::Name) || self.cursor.at(Kind::Keyword("and")) {
                return Err(
                    self.error("a comma is missing between these parameters", "write them as `with params a, b`")
                );
            }
            has_more = self.eat(",");
        }
        if is_bracketed {
            self.close(opener.span, ")")?;
        }
        Ok(params)
    }

    fn name(&mut self, what: &str) -> Checked<Name> {
        let token = self.cursor.peek();
        if let Kind::Keyword(word) = token.kind {
            let message = format!("`{word}` is one of Newbie's own words, so it cannot be a name");
            return Err(self.error(message, format!("write {what} here, such as `my_{word}`")));
        }
        if !self.cursor.eat(Kind::Name) {
            return Err(self.expected(what, "a name is made of letters, digits and `_`, and starts with a letter"));
        }
        Ok(Name { symbol: self.ast.names.intern(self.cursor.text(token.span)), span: token.span })
    }

    fn word_at(&self, distance: usize, word: &str) -> bool {
        let token = self.cursor.peek_ahead(distance);
        token.kind == Kind::Name && spells(self.cursor.text(token.span), word)
    }

    /// Whether `word` opens the line as a command, rather than as the name of a variable or function.
    fn at_command(&self, word: &str) -> bool {
        self.word_at(0, word) && !matches!(self.cursor.peek_ahead(1).kind, Kind::Mark(_))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.word_at(0, word) && self.cursor.eat(Kind::Name)
    }

    fn eat(&mut self, mark: &'static str) -> bool {
        self.cursor.eat(Kind::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: &'static str) -> bool {
        self.cursor.eat(Kind::Keyword(keyword))
    }

    fn error(&mut self, message: impl Into<String>, hint: impl Into<String>) -> Reported {
        self.reporter.error_with_hint(self.cursor.peek().span, message, hint)
    }

    /// The source from `start` to the cursor.
    fn text_from(&self, start: Span) -> &'a str {
        fourge_syntax::abridged(self.cursor.text(self.cursor.span_from(start)))
    }
}
