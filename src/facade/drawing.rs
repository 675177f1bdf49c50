//! Drawing on a machine, with its text as the document.

use super::Session;
use crate::diagnostics::{Result, Source};
use crate::drawing::{self, Drawing, Edit};

impl Session {
    /// The machine called `item` in `.auto` text, or else the first item, as a canvas shows it. There is none if that
    /// item is no `fa`, `pda` or `tm`. It may have errors, so long as each of its lines can be read.
    ///
    /// # Errors
    /// If one cannot, or the machine is too large to draw.
    pub fn drawing(&self, text: &str, item: &str) -> Result<Option<Drawing>> {
        let source = self.drawn_source(text)?;
        self.work(|budget| drawing::drawing(&source, item, budget))
    }

    /// `text` after a change to that drawing. Only the lines that the change concerns differ, and every comment stays.
    /// The first change also writes down where each state is.
    ///
    /// ```
    /// use autoc::{Edit, Session};
    ///
    /// let text = "fa M {\n  (p, a) -> p // any number\n}";
    /// let edit = Edit::Rename { state: "p".into(), name: "loop".into() };
    /// let edited = Session::default().edit_drawing(text, "M", &edit)?;
    /// assert!(edited.contains("(loop, a) -> loop // any number"));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such drawing, or the change makes no sense.
    pub fn edit_drawing(&self, text: &str, item: &str, edit: &Edit) -> Result<String> {
        let source = self.drawn_source(text)?;
        self.work(|budget| drawing::edited(&source, item, edit, budget))
    }

    fn drawn_source(&self, text: &str) -> Result<Source> {
        let source = Source::new("the text", text);
        (self.limits()).check_file_size(source.name(), text.len() as u64)?;
        Ok(source)
    }
}
