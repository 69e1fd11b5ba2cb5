//! The formulas of a TPTP file and of the files that it includes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::report::Error;
use crate::run::Budget;
use crate::session::{Failure, disk};
use crate::syntax::Word;
use crate::syntax::formats::tptp::{self, Annotated, Item};

const DEEPEST_INCLUDE: usize = 32;

pub(super) struct File {
    pub path: String,
    pub text: String,
}

/// A formula, with the file that its spans point into.
pub(super) struct Statement {
    pub file: Arc<File>,
    pub formula: Annotated,
}

impl File {
    pub fn locate(&self, error: Error) -> Error {
        error.located(&self.text, 1, Some(&self.path))
    }

    /// The text of a name in this file, and whether it is an integer.
    fn spelling(&self, name: &Word) -> (String, bool) {
        let is_word = self.text[name.span.start..].starts_with(|first: char| first == '\'' || first.is_alphabetic());
        (name.text.clone(), !is_word)
    }
}

impl Statement {
    /// The formula alone, as the file has it.
    pub fn text(&self) -> String {
        tptp::on_one_line(&self.file.text[self.formula.span.start..self.formula.span.end])
    }

    /// The whole line that states it under `name`, which is a TPTP word.
    pub fn line(&self, name: &str, annotation: &str) -> String {
        format!("{}({name}, {}, {}{annotation}).", self.formula.dialect, self.formula.role, self.text())
    }
}

pub(super) fn gather(path: &Path, text: &str, budget: &Budget) -> Result<Vec<Arc<Statement>>, Failure> {
    Gatherer { reading: vec![identity(path)], budget }.file(path, text.to_owned())
}

struct Gatherer<'a> {
    /// The files that are being read, the outermost first.
    reading: Vec<PathBuf>,
    budget: &'a Budget,
}

impl Gatherer<'_> {
    fn file(&mut self, path: &Path, text: String) -> Result<Vec<Arc<Statement>>, Failure> {
        self.budget.spend(1000 + 10 * text.len())?;
        let (file, mut statements) = (Arc::new(File { path: path.display().to_string(), text }), Vec::new());
        for item in tptp::read(&file.text).map_err(|error| file.locate(error))? {
            match item {
                Item::Formula(formula) => statements.push(Arc::new(Statement { file: file.clone(), formula })),
                Item::Include { file: name, selection } => {
                    let included = self.include(path, &name).and_then(|all| Ok(select(all, selection, &name, &file)?));
                    let locate = |error: Error| file.locate(error.or_at(name.span));
                    statements.extend(included.map_err(|failure| failure.map_error(locate))?);
                }
            }
        }
        Ok(statements)
    }

    fn include(&mut self, from: &Path, name: &Word) -> Result<Vec<Arc<Statement>>, Failure> {
        let library = std::env::var_os("TPTP").map(PathBuf::from);
        let path = find(from, &name.text, library.as_deref()).ok_or_else(|| {
            Error::new(format!("cannot find the included file {}", name.text))
                .with_hint("it is looked for beside this file, under $TPTP, and then in its parent folders")
        })?;
        let identity = identity(&path);
        if self.reading.contains(&identity) {
            let error = Error::new(format!("{} is already being read", name.text));
            return Err(error.with_hint("a file cannot include itself, directly or through others").into());
        }
        if self.reading.len() > DEEPEST_INCLUDE {
            return Err(Error::new(format!("files include each other more than {DEEPEST_INCLUDE} deep")).into());
        }
        self.reading.push(identity);
        let statements = self.file(&path, disk::read(&path)?)?;
        self.reading.pop();
        Ok(statements)
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// TPTP names only the first two places, so the parent folders come last.
pub(super) fn find(from: &Path, name: &str, library: Option<&Path>) -> Option<PathBuf> {
    let parents = identity(&from.with_file_name("."));
    let folders = from.parent().into_iter().chain(library).chain(parents.ancestors().skip(1));
    folders.map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// `names` and `file` stand in the `including` file.
fn select(
    mut all: Vec<Arc<Statement>>,
    names: Option<Vec<Word>>,
    file: &Word,
    including: &File,
) -> Result<Vec<Arc<Statement>>, Error> {
    let Some(names) = names else { return Ok(all) };
    let offered = || all.iter().map(|statement| statement.formula.name.text.as_str());
    let present: FxHashSet<&str> = offered().collect();
    if let Some(missing) = names.iter().find(|name| !present.contains(name.text.as_str())) {
        let error = Error::at(missing.span, format!("{} has no formula named `{}`", file.text, missing.text));
        return Err(error.suggesting(&missing.text, offered(), "leave out the list to include every formula"));
    }
    // `1` and `'1'` are different names, but either will do for the other if the file has only that.
    let spelling = |statement: &Statement| statement.file.spelling(&statement.formula.name);
    let spellings: FxHashSet<_> = all.iter().map(|statement| spelling(statement)).collect();
    let closest = |(text, is_integer): (String, bool)| {
        let is_present = spellings.contains(&(text.clone(), is_integer));
        (text, is_integer == is_present)
    };
    let wanted: FxHashSet<_> = names.iter().map(|name| closest(including.spelling(name))).collect();
    all.retain(|statement| wanted.contains(&spelling(statement)));
    Ok(all)
}
