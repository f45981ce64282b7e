//! Which names a file offers, which it needs, and keeping the rest to itself.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::syntax::{Expr, ExprId, File, Name, Statement};

/// A name is offered unless it is a label, or its last part is more than `_` and starts with one.
/// In a module, its last definition must also be a line of two words.
pub(super) fn exports(file: &File, is_module: bool) -> HashSet<String> {
    let is_public = |name: &str| {
        let last = name.rsplit('.').next().unwrap_or(name);
        !is_label(name) && (last == "_" || !last.starts_with('_'))
    };
    let mut names = HashSet::new();
    for statement in file.statements() {
        let is_step = matches!(statement, Statement::Definition { body, .. }
            if is_module && !matches!(file.expr(*body), Expr::Name(_)));
        for name in statement.names().into_iter().filter(|name| is_public(name)) {
            _ = if is_step { names.remove(&name) } else { names.insert(name) };
        }
    }
    names
}

/// Whether a name is a number or holds a `:`, so that only a module can spell it.
pub(super) fn is_label(name: &str) -> bool {
    name.contains(':') || name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a module has anything for a source to take.
pub(crate) fn offers_names(module: &File) -> bool {
    !exports(module, true).is_empty()
}

/// Whether `defined` is what [`localise`] makes of `name`.
pub(crate) fn is_localised(defined: &str, name: &str) -> bool {
    defined.strip_suffix(name).is_some_and(|path| path.ends_with(':'))
}

/// All that a text could need from elsewhere, and more.
pub(crate) fn words(text: &str) -> BTreeSet<&str> {
    let is_inner =
        |symbol: char| symbol.is_alphanumeric() || "_.'@`".contains(symbol) || !symbol.is_ascii();
    let words =
        text.split(|symbol: char| !is_inner(symbol) || symbol.is_whitespace() || symbol == 'λ');
    // A dot may also end a lambda's variables, or pick a field.
    let parts = words.flat_map(|word| {
        let dots = word.match_indices(['.', '\'']).take(8).map(|(dot, _)| dot);
        dots.flat_map(move |dot| [&word[..dot], &word[dot + 1..]]).chain([word])
    });
    parts.chain(text.contains('{').then_some("Map.set")).collect()
}

/// Makes a module that a source uses define its exports alone, and gives the names that it needs.
pub(crate) fn hide_privates(file: &mut File) -> BTreeSet<String> {
    let exports = exports(file, true);
    localise(file, "", &exports)
}

/// Drops a file's bare expressions, puts its path before every name that it defines, and defines
/// each export again after `prefix`. Gives the names that it needs from elsewhere.
pub(super) fn localise(
    file: &mut File,
    prefix: &str,
    exports: &HashSet<String>,
) -> BTreeSet<String> {
    // No text can spell a name with a colon.
    let own = format!("{}:", file.path().unwrap_or("".as_ref()).display());
    let mut statements = std::mem::take(&mut file.statements);
    statements.retain(|statement| !matches!(statement, Statement::Expression(_)));
    let last: HashMap<String, usize> = (statements.iter().enumerate())
        .flat_map(|(place, statement)| statement.names().into_iter().map(move |name| (name, place)))
        .filter(|(name, _)| exports.contains(name))
        .collect();
    let (mut defined, mut offered, mut needs) = (HashSet::new(), HashSet::new(), BTreeSet::new());
    for (place, mut statement) in statements.into_iter().enumerate() {
        let names = statement.names();
        let rename = |name: &mut Name| {
            name.text.insert_str(0, &own);
            name.span
        };
        let span = match &mut statement {
            Statement::Definition { name, body } => {
                for (id, text) in free_names(file, *body) {
                    match id {
                        Some(id) if defined.contains(&text) => {
                            file.replace(id, Expr::Name(format!("{own}{text}")))
                        }
                        _ if offered.contains(&text) => {}
                        _ => _ = needs.insert(text),
                    }
                }
                rename(name)
            }
            Statement::Type { name, constructors } => {
                constructors.iter_mut().for_each(|constructor| _ = rename(&mut constructor.name));
                rename(name)
            }
            _ => Default::default(),
        };
        file.statements.push(statement);
        for name in names.iter().filter(|&name| last.get(name) == Some(&place)) {
            let body = file.push(Expr::Name(format!("{own}{name}")), span);
            let text = format!("{prefix}{name}");
            offered.insert(text.clone());
            file.statements.push(Statement::Definition { name: Name { text, span }, body });
        }
        defined.extend(names);
    }
    needs
}

/// Each name that no lambda of an expression binds, with its place. A record's `Map.set` has none.
fn free_names(file: &File, root: ExprId) -> Vec<(Option<ExprId>, String)> {
    let (mut free, mut variables) = (Vec::new(), Vec::<&str>::new());
    let mut pending = vec![(root, 0)];
    while let Some((id, outer)) = pending.pop() {
        variables.truncate(outer);
        let parts: Vec<ExprId> = match file.expr(id) {
            Expr::Name(name) if !variables.contains(&name.as_str()) => {
                free.push((Some(id), name.clone()));
                continue;
            }
            Expr::Lambda { binders, body } => {
                variables.extend(binders.iter().map(|binder| binder.text.as_str()));
                vec![*body]
            }
            Expr::Apply { head, arguments } => arguments.iter().chain([head]).copied().collect(),
            Expr::List(items) => items.clone(),
            Expr::Record(entries) => {
                free.push((None, "Map.set".to_owned()));
                entries.iter().flat_map(|&(key, value)| value.into_iter().chain([key])).collect()
            }
            _ => continue,
        };
        pending.extend(parts.into_iter().map(|part| (part, variables.len())));
    }
    free
}
