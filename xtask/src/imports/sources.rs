//! The paths that a crate's files name. It reads tokens, so it sees into macros and past comments.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fmt, fs};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the crate's root, which is empty.
pub type ItemPath = Vec<String>;

pub struct Sources {
    /// One for each file.
    pub modules: BTreeMap<ItemPath, Module>,
}

#[derive(Clone, Copy)]
pub struct Import<'a> {
    pub from: &'a [String],
    /// The file that defines the item, past any re-exports.
    pub to: &'a [String],
    item: &'a [String],
}

impl fmt::Display for Import<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} imports {}", self.from.join("::"), self.item.join("::"))
    }
}

#[derive(Default)]
pub struct Module {
    /// Every identifier and keyword.
    pub words: BTreeSet<String>,
    /// Those that have files.
    children: Vec<String>,
    named: BTreeSet<ItemPath>,
    /// What each name that `use` brings in stands for.
    aliases: BTreeMap<String, ItemPath>,
}

impl Sources {
    /// Starts at `lib.rs`, and leaves out what is only for tests.
    pub fn read(root: &Path) -> Self {
        let (mut modules, mut pending) = (BTreeMap::new(), vec![ItemPath::new()]);
        while let Some(path) = pending.pop() {
            let stem = root.join(path.join("/"));
            let files = [stem.join("lib.rs"), stem.join("mod.rs"), stem.with_extension("rs")];
            let text = files.iter().find_map(|file| fs::read_to_string(file).ok()).expect("a module has a file");
            let mut module = Module::default();
            module.scan(text.parse().expect("Rust's tokens"), &path);
            pending.extend(module.children.iter().map(|child| joined(&path, child)));
            modules.insert(path, module);
        }
        Self { modules }
    }

    /// The root takes no part.
    pub fn imports(&self) -> impl Iterator<Item = Import<'_>> {
        let all = self.modules.iter().flat_map(|(from, module)| module.named.iter().map(move |item| (from, item)));
        let all = all.map(|(from, item)| Import { from, to: self.definer(item), item });
        all.filter(|import| !import.from.is_empty() && !import.to.is_empty())
    }

    fn definer(&self, item: &[String]) -> &ItemPath {
        let innermost = (0..=item.len()).rev().find_map(|length| self.modules.get_key_value(&item[..length]));
        let (path, module) = innermost.expect("the root is a module");
        match item.get(path.len()).and_then(|name| module.aliases.get(name)) {
            Some(original) if original != item => self.definer(original),
            _ => path,
        }
    }
}

impl Module {
    fn scan(&mut self, tokens: TokenStream, here: &[String]) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, following @ ..] = rest {
            let is_in_path = tokens[..tokens.len() - rest.len()].last().is_some_and(|before| is(before, ':'));
            rest = following;
            match (first, following) {
                (_, [TokenTree::Group(attribute), item @ ..]) if is(first, '#') && is_for_tests(attribute) => {
                    rest = &item[item.iter().position(ends_item).map_or(item.len(), |end| end + 1)..];
                }
                (TokenTree::Group(group), _) => self.scan(group.stream(), here),
                (TokenTree::Ident(word), [name, TokenTree::Group(body), after @ ..]) if word == "mod" => {
                    self.scan(body.stream(), &joined(here, &name.to_string()));
                    rest = after;
                }
                (TokenTree::Ident(word), [name, ..]) if word == "mod" => self.children.push(name.to_string()),
                (TokenTree::Ident(word), _) => {
                    let word = word.to_string();
                    if word == "use" {
                        self.follow(following, here.to_vec(), true);
                    } else if matches!(&*word, "crate" | "super") && !is_in_path {
                        self.follow(&tokens[tokens.len() - following.len() - 1..], here.to_vec(), false);
                    }
                    self.words.insert(word);
                }
                _ => {}
            }
        }
    }

    /// Notes the path, or the tree of paths, that the tokens start with. One into another crate ends up naming this
    /// module, which does no harm.
    fn follow(&mut self, tokens: &[TokenTree], mut path: ItemPath, is_use: bool) {
        let (word, following) = match tokens {
            [TokenTree::Ident(word), following @ ..] => (word.to_string(), following),
            [TokenTree::Group(list), ..] => {
                let list: Vec<_> = list.stream().into_iter().collect();
                list.split(|token| is(token, ',')).for_each(|branch| self.follow(branch, path.clone(), is_use));
                return;
            }
            _ => return self.named.extend([path]),
        };
        match &*word {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ => path.push(word),
        }
        let alias = match following {
            [one, other, tail @ ..] if is(one, ':') && is(other, ':') => return self.follow(tail, path, is_use),
            [TokenTree::Ident(word), alias, ..] if word == "as" => Some(alias.to_string()),
            _ => path.last().cloned(),
        };
        self.aliases.extend(alias.filter(|_| is_use).map(|alias| (alias, path.clone())));
        self.named.insert(path);
    }
}

fn joined(path: &[String], name: &str) -> ItemPath {
    [path, &[name.to_owned()]].concat()
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punctuation) if punctuation.as_char() == character)
}

fn is_for_tests(attribute: &proc_macro2::Group) -> bool {
    let text = attribute.stream().to_string().replace(' ', "");
    text == "test" || text == "cfg(test)" || text.starts_with("cfg(all(test,")
}

fn ends_item(token: &TokenTree) -> bool {
    is(token, ';') || matches!(token, TokenTree::Group(body) if body.delimiter() == Delimiter::Brace)
}
