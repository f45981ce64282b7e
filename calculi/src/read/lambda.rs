//! Lambda terms, from the syntax of the source language.
//!
//! The pure calculus has no data, so a literal stands for its Church encoding: a natural for its
//! numeral, and a list or a string for its fold.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use treeproof_lang::syntax::{Constructor, Expr, ExprId, File, Span, Statement};
use treeproof_lang::{Files, Project, Source};

use super::{Piece, Reader, Scope, Template};
use crate::Error;
use crate::term::Token::{self, Apply, Bound, Lambda};

pub(super) fn is_variable(text: &str) -> bool {
    // Without a quote the text cannot name a file for the parser to open.
    if text.contains('"') {
        return false;
    }
    let Ok(source) = Source::parse(text, None) else { return false };
    let file = &source.files()[0];
    matches!(file.statements(), &[Statement::Expression(id)]
        if matches!(file.expr(id), Expr::Name(name) if name == text))
}

impl Reader {
    /// Takes in the definitions, and gives the last bare term.
    pub(super) fn read_lambda(
        &mut self,
        text: &str,
        path: Option<&Path>,
        files: &dyn Files,
    ) -> Result<Option<Template>, Error> {
        let source = Source::parse_in(text, path, files, &Project::default())?;
        self.paths.extend(source.paths().map(Path::to_owned));
        let (root, used) = source.files().split_last().expect("a source has a file");
        // A used file sees its own definitions, and none of its user's.
        let outer = std::mem::take(&mut self.visible);
        let mut scopes = Vec::new();
        let read = used.iter().try_for_each(|file| {
            self.read_file(file, &scopes)?;
            scopes.push(std::mem::take(&mut self.visible));
            Ok(())
        });
        self.visible = outer;
        read.and_then(|()| self.read_file(root, &scopes))
    }

    fn read_file(&mut self, file: &File, scopes: &[Scope]) -> Result<Option<Template>, Error> {
        let (mut last, mut imported) = (None, HashSet::new());
        for statement in file.statements() {
            match statement {
                Statement::Definition { name, body } => {
                    let template = Translation::new(self, file).run(*body)?;
                    self.define(&name.text, template);
                }
                Statement::Expression(body) => {
                    last = Some(Translation::new(self, file).run(*body)?)
                }
                Statement::Type { name, constructors } => {
                    self.define_type(&name.text, constructors)
                }
                // As in programs, a definition comes in once.
                Statement::Use(used) => {
                    let new = scopes[*used].iter().filter(|&(_, &id)| imported.insert(id));
                    self.visible.extend(new.map(|(name, &id)| (name.clone(), id)));
                }
            }
        }
        Ok(last)
    }

    /// Scott's encoding: a value takes a case for each constructor, and calls its own.
    fn define_type(&mut self, name: &str, constructors: &[Constructor]) {
        let cases: Vec<_> = constructors.iter().map(|c| format!("on_{}", c.name.text)).collect();
        let cases = || cases.iter().map(String::as_str);
        let count = constructors.len();
        let variable = |index: usize| vec![Bound(index as u32)];
        for (own, Constructor { name, fields }) in constructors.iter().enumerate() {
            // Cons = λhd tl on_Nil on_Cons. on_Cons hd tl
            let binders = fields.iter().map(|field| field.text.as_str()).chain(cases());
            let arguments = (count..count + fields.len()).rev().map(variable).collect();
            self.define_call(&name.text, binders, count - 1 - own, arguments);

            // Nil_Dispatch = λthen else x. x then (λ_ _. else)
            let ignored = Lambda(self.names.name("_"));
            let arguments = constructors.iter().enumerate().map(|(case, other)| {
                let skipped = if case == own { 0 } else { other.fields.len() };
                [vec![ignored; skipped], variable(if case == own { 2 } else { 1 + skipped })]
                    .concat()
            });
            let dispatch = format!("{}_Dispatch", name.text);
            self.define_call(&dispatch, ["then", "else", "x"], 0, arguments.collect());
        }
        // List_match = λon_Nil on_Cons x. x on_Nil on_Cons
        let arguments = (1..=count).rev().map(variable).collect();
        self.define_call(&format!("{name}_match"), cases().chain(["x"]), 0, arguments);
    }

    /// `name = λbinders. head arguments`, where the head is a de Bruijn index.
    fn define_call<'a>(
        &mut self,
        name: &str,
        binders: impl IntoIterator<Item = &'a str>,
        head: usize,
        arguments: Vec<Vec<Token>>,
    ) {
        let binders = binders.into_iter().map(|binder| Lambda(self.names.name(binder))).collect();
        let call = [binders, vec![Apply; arguments.len()], vec![Bound(head as u32)]];
        self.define(name, call.into_iter().chain(arguments).flatten().map(Piece::Token).collect());
    }
}

enum Task<'a> {
    Translate(ExprId),
    Emit(Piece),
    /// Leaves the innermost binder, which has this name if the writer gave it one.
    Leave(Option<&'a str>),
}

struct Translation<'a> {
    reader: &'a mut Reader,
    file: &'a File,
    template: Template,
    tasks: Vec<Task<'a>>,
    binders: u32,
    /// For each name, the enclosing binders that have it, counted from the outermost.
    levels: HashMap<&'a str, Vec<u32>>,
}

impl<'a> Translation<'a> {
    fn new(reader: &'a mut Reader, file: &'a File) -> Self {
        let (template, tasks, levels) = Default::default();
        Self { reader, file, template, tasks, binders: 0, levels }
    }

    fn run(mut self, root: ExprId) -> Result<Template, Error> {
        self.tasks.push(Task::Translate(root));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Translate(id) => self.translate(id)?,
                Task::Emit(piece) => self.template.push(piece),
                Task::Leave(name) => {
                    self.binders -= 1;
                    name.and_then(|name| self.levels.get_mut(name)?.pop());
                }
            }
        }
        Ok(self.template)
    }

    fn translate(&mut self, id: ExprId) -> Result<(), Error> {
        match self.file.expr(id) {
            Expr::Name(name) => {
                let piece = self.resolve(name);
                self.template.push(piece);
            }
            Expr::Lambda { binders, body } => {
                for binder in binders {
                    self.levels.entry(&binder.text).or_default().push(self.binders);
                    self.enter(&binder.text, Task::Leave(Some(&binder.text)));
                }
                self.tasks.push(Task::Translate(*body));
            }
            Expr::Apply { head, arguments } => {
                self.template.extend(arguments.iter().map(|_| Piece::Token(Apply)));
                self.tasks
                    .extend(arguments.iter().rev().chain([head]).copied().map(Task::Translate));
            }
            Expr::Natural(n) => {
                // A `.lam` file may have defined the number.
                let Span { start, end } = self.file.span(id);
                let defined = self.reader.lookup(&self.file.text()[start..end]);
                self.template.push(defined.unwrap_or_else(|| Piece::numeral(n)));
            }
            Expr::List(items) => self.fold(items.iter().copied().map(Task::Translate)),
            Expr::Text(text) => {
                self.fold(text.chars().map(|c| Task::Emit(Piece::Numeral(c.into()))))
            }
            Expr::Record(_) => {
                let cause = "the lambda calculus has no records";
                return Err(self.file.error(self.file.span(id), cause).into());
            }
        }
        Ok(())
    }

    fn resolve(&mut self, name: &str) -> Piece {
        if let Some(level) = self.levels.get(name).and_then(|levels| levels.last()) {
            return Piece::Token(Bound(self.binders - 1 - level));
        }
        self.reader.lookup(name).unwrap_or_else(|| Piece::Token(self.reader.names.free(name)))
    }

    fn enter(&mut self, name: &str, leave: Task<'a>) {
        self.template.push(Piece::Token(Lambda(self.reader.names.name(name))));
        self.binders += 1;
        self.tasks.push(leave);
    }

    /// `[a, b] = λc n. c a (c b n)`
    fn fold(&mut self, items: impl DoubleEndedIterator<Item = Task<'a>>) {
        let emit = |token| Task::Emit(Piece::Token(token));
        self.enter("c", Task::Leave(None));
        self.enter("n", Task::Leave(None));
        self.tasks.push(emit(Bound(0)));
        for item in items.rev() {
            self.tasks.extend([item, emit(Bound(1)), emit(Apply), emit(Apply)]);
        }
    }
}
