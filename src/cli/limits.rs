//! The flags that set limits.

use crate::Limits;
use std::time::Duration;

#[derive(Clone, clap::Args)]
pub(super) struct LimitArgs {
    /// Most rules or moves in an item
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_rules as u32, value_parser = clap::value_parser!(u32).range(..=500_000_000))]
    max_rules: u32,
    /// Most symbols in all of an item's rules
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_symbols as u32)]
    max_symbols: u32,
    /// Most time for the passes, and for each word or check [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// Most steps of a Turing machine [default: no limit]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Most memory for charts, tapes and searches
    #[arg(long, value_name = "MB", default_value_t = Limits::default().max_memory / Limits::MEGABYTE)]
    max_memory: usize,
    /// Largest input file
    #[arg(long, value_name = "MB", default_value_t = Limits::default().max_file_size / Limits::MEGABYTE)]
    max_file_size: usize,
    /// Deepest nesting of brackets, imports, XML, building blocks and pipelines
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_depth as u16, value_parser = clap::value_parser!(u16).range(..=1000))]
    max_depth: u16,
    /// Greatest count in a repetition, such as x{1,500}
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_repeat)]
    max_repeat: u32,
    /// Most states in a diagram; the bounds on arrows, lines and a tree's nodes grow with it
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_picture as u32, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    max_picture: u32,
}

impl LimitArgs {
    pub(super) fn limits(&self) -> Limits {
        let default = Limits::default();
        Limits {
            max_rules: self.max_rules as usize,
            max_symbols: self.max_symbols as usize,
            timeout: self.timeout.unwrap_or(default.timeout),
            max_steps: self.max_steps.unwrap_or(default.max_steps),
            max_memory: self.max_memory.saturating_mul(Limits::MEGABYTE),
            max_file_size: self.max_file_size.saturating_mul(Limits::MEGABYTE),
            max_depth: self.max_depth.into(),
            max_repeat: self.max_repeat,
            max_picture: self.max_picture as usize,
            ..default
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // A century is as good as for ever, and no clock overflows when it is added.
    const CENTURY: f64 = 3.2e9;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("give a number of seconds above 0, such as 30 or 0.5"),
    }
}
