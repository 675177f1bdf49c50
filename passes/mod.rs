//! The standard passes: a file each, and a line each below.

mod support;
#[cfg(test)]
mod tests;

use crate::document::Definition;
use crate::manager::Registry;
use crate::report::{Result, Source};

/// `name` is a module with a `fn pass() -> Pass`; `"name.auto"` is a pass or pipeline in the rewrite language.
macro_rules! standard_passes {
    ($($entry:tt,)*) => {
        $(standard_passes!(@declare $entry);)*

        fn register_all(registry: &mut Registry) -> Result<()> {
            $(standard_passes!(@register registry $entry);)*
            Ok(())
        }
    };
    (@declare $file:literal) => {};
    (@declare $module:ident) => { mod $module; };
    (@register $registry:ident $file:literal) => { load($registry, concat!("passes/", $file), include_str!($file))? };
    (@register $registry:ident $module:ident) => {
        $registry.add($module::pass().with_source(include_str!(concat!(stringify!($module), ".rs"))))?
    };
}

standard_passes! {
    "eliminate-epsilon.auto",
    "eliminate-unit.auto",
    "remove-useless.auto",
    "simplify.auto",
    left_recursion,
    left_factor,
    cnf,
    gnf,
    "reverse.auto",
    "cfg-to-pda.auto",
    pda_to_cfg,
    "fpda-to-epda.auto",
    "epda-to-fpda.auto",
    tm_to_single_tape,
}

fn load(registry: &mut Registry, name: &str, text: &str) -> Result<()> {
    let source = Source::new(name, text);
    registry.load_all(&[&Definition { span: source.whole(), source }]).map(drop)
}

impl Registry {
    /// The standard passes and pipelines.
    pub fn standard() -> Self {
        let mut registry = Registry::empty();
        register_all(&mut registry).expect("the standard passes are sound, as their tests show");
        registry.seal()
    }
}
