//! A file's definitions, after its `%import`, `%override` and `%extend`.

use super::library;
use super::parse::parse;
use super::tree::{Definition, Import, Name, Node, Place, Statement};
use crate::diagnostics::{Diagnostic, Result, Source, shortened};
use crate::formats::Imports;
use crate::limits::Budget;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub(super) type Definitions = IndexMap<String, Definition, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Module {
    pub(super) definitions: Definitions,
    /// What each `%ignore` has. Those of an imported file do not count.
    pub(super) ignored: Vec<(Place, Vec<Node>)>,
}

pub(super) struct Loader<'a> {
    imports: &'a Imports,
    budget: &'a Budget,
    /// The files that are being loaded, outermost first.
    chain: Vec<String>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub(super) fn new(imports: &'a Imports, budget: &'a Budget) -> Self {
        Loader {
            imports,
            budget,
            chain: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn load(&mut self, source: &Source) -> Result<Module> {
        self.budget.charge(source.text().len())?;
        let mut imports = IndexMap::<_, Import, FxBuildHasher>::default();
        let mut others = Vec::new();
        for statement in parse(source, self.budget)? {
            match statement {
                Statement::Import(import) => match imports.get_mut(&import.path) {
                    Some(earlier) => earlier.names.extend(import.names),
                    None => _ = imports.insert(import.path.clone(), import),
                },
                other => others.push(other),
            }
        }
        let mut module = Module::default();
        self.chain.push(source.name().to_owned());
        for import in imports.values() {
            let definitions = self.open(import, source)?;
            for definition in self.select(import, definitions)? {
                module.define(definition)?;
            }
        }
        self.chain.pop();
        for statement in others {
            match statement {
                Statement::Define(definition) => module.define(definition)?,
                Statement::Override(definition) => module.replace(definition, self.budget)?,
                Statement::Extend(definition) => module.extend(definition, &mut self.warnings)?,
                Statement::Ignore(place, ways) => module.ignored.push((place, ways)),
                Statement::Import(_) => unreachable!("imports came first"),
            }
        }
        Ok(module)
    }

    fn open(&mut self, import: &Import, from: &Source) -> Result<Definitions> {
        let path = import.path.join("/") + ".lark";
        let place = Place {
            source: from.clone(),
            span: import.span,
        };
        if !import.is_relative
            && let Some(terminals) = library::terminals(&path, &place, self.budget)?
        {
            return Ok(terminals
                .into_iter()
                .map(|it| (it.name.text.clone(), it))
                .collect());
        }
        let mend = "of Lark's own grammars autoc has `common` and `unicode`; put any other beside this file";
        let opened = self.imports.open(&path, from, import.span, self.budget);
        let source = opened.map_err(|error| match import.is_relative {
            true => error,
            false => error.map(|fault| fault.help(mend)),
        })?;
        if let Some(first) = self.chain.iter().position(|name| name == source.name()) {
            let circle = [&self.chain[first..], &self.chain[first..=first]].concat();
            let fault =
                Diagnostic::error(format!("imports go in a circle: {}", circle.join(" → ")));
            let fault = fault.help("move what the files share into another");
            return Err(place.of(fault, "this closes it").into());
        }
        let within = self.budget.check_depth(self.chain.len());
        within.map_err(|error| error.map(|fault| place.of(fault, "here")))?;
        Ok(self.load(&source)?.definitions)
    }

    /// What `import` names and all that that needs, which gets the file's name before its own.
    fn select(&mut self, import: &Import, mut all: Definitions) -> Result<Vec<Definition>> {
        let mut aliases = FxHashMap::default();
        for (name, alias) in &import.names {
            if !all.contains_key(&name.text) {
                let (file, text) = (import.path.join("."), shortened(&name.text));
                let warning = Diagnostic::warning(format!("`{file}` has no `{text}`"));
                let warning = warning.suggest(&name.text, all.keys().map(String::as_str));
                self.warnings
                    .push(name.place.of(warning, "nothing is imported"));
                self.budget.charge(all.len())?;
            }
            aliases.insert(name.text.clone(), alias.clone());
        }
        let prefix = import.path.join("__");
        let rename = |name: &mut Name| {
            let (mark, rest) = name.text.split_at(name.text.starts_with('_').into());
            let mut own = format!("{mark}{prefix}__{rest}");
            if !rest.contains(char::is_lowercase) {
                own.make_ascii_uppercase();
            }
            name.text = aliases.get(&name.text).cloned().unwrap_or(own);
        };
        let mut needed: FxHashSet<String> = aliases.keys().cloned().collect();
        let mut pending = Vec::from_iter(aliases.keys().cloned());
        while let Some(name) = pending.pop() {
            let Some(definition) = all.get_mut(&name) else {
                continue;
            };
            definition.is_imported = true;
            rename(&mut definition.name);
            definition.visit_uses(|used| {
                pending.extend(needed.insert(used.text.clone()).then(|| used.text.clone()));
                rename(used);
            });
        }
        all.retain(|name, _| needed.contains(name));
        self.budget.check_size(all.len(), 0)?;
        Ok(all.into_values().collect())
    }
}

impl Module {
    fn define(&mut self, definition: Definition) -> Result<()> {
        let name = definition.name.clone();
        if self
            .definitions
            .insert(name.text.clone(), definition)
            .is_some()
        {
            let mend = "rename one, or put `%override` or `%extend` before the later";
            return Err(name.fault("is defined twice", mend));
        }
        Ok(())
    }

    fn earlier(&mut self, name: &Name) -> Result<&mut Definition> {
        let missing = || name.fault("is not defined before this", "define or import it first");
        self.definitions.get_mut(&name.text).ok_or_else(missing)
    }

    fn replace(&mut self, definition: Definition, budget: &Budget) -> Result<()> {
        let mut old = std::mem::replace(self.earlier(&definition.name.clone())?, definition);
        if !old.is_terminal || !old.is_imported {
            return Ok(());
        }
        // Lark has already pasted it into the imported terminals that name it.
        let kept = format!("{}__IMPORTED", old.name.text);
        let mut is_needed = false;
        budget.charge(self.definitions.len())?;
        for other in (self.definitions.values_mut()).filter(|it| it.is_terminal && it.is_imported) {
            other.visit_uses(|used| {
                if used.text == old.name.text {
                    used.text.clone_from(&kept);
                    is_needed = true;
                }
            });
        }
        old.name.text = kept;
        if is_needed { self.define(old) } else { Ok(()) }
    }

    fn extend(&mut self, more: Definition, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let definition = self.earlier(&more.name)?;
        if definition.parameters != more.parameters {
            return Err(more.name.fault("has other parameters", "give it the same"));
        }
        definition.ways.insert(0, Node::Choice(more.ways));
        let Some(part) = definition.library_name.take() else {
            return Ok(());
        };
        let mut others = self.definitions.values().filter_map(|it| it.library_name);
        if let Some(whole) = others.find(|whole| library::is_made_of(whole, part)) {
            let message =
                format!("this does not extend `{whole}` as in Lark, so the language shrank");
            let warning =
                Diagnostic::warning(message).help(format!("define `{whole}` in this file"));
            warnings.push(more.name.place.of(warning, "Lark makes that of this"));
        }
        Ok(())
    }
}
