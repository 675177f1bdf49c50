//! Reads a machine's `positions`.

use super::schema;
use crate::diagnostics::{Error, Result, shortened, with_commas};
use crate::ir::{Centre, Item};

pub(super) fn read(written: &schema::Item, machine: &mut Item) -> Result<()> {
    let Some(positions) = &written.positions else {
        return Ok(());
    };
    let states = machine.states();
    for schema::Position { state, x, y } in positions {
        let fault =
            |what: &str| Error::new(format!("the position of `{}` {what}", shortened(&state.0)));
        let sym = machine.symbols().find(&state.0, false);
        if !sym.is_some_and(|sym| states.contains(sym)) {
            return Err(fault("is for a state that the machine lacks"));
        }
        let Some(centre) = Centre::new(*x, *y) else {
            return Err(fault(&format!(
                "is beyond {}",
                with_commas(Centre::FARTHEST.into())
            )));
        };
        if !machine.common_mut().positions.insert(&state.0, centre) {
            return Err(fault("is given twice"));
        }
    }
    Ok(())
}
