//! The command line: flags, files and the terminal. All the work is done through the public API.

mod analyze;
mod check;
mod compile;
mod equiv;
mod exit;
mod files;
mod fmt;
mod formats;
mod grade;
mod limits;
mod lsp;
mod names;
mod passes;
mod run;
mod serve;
mod shared;
mod stream;
mod table;
mod terminal;
mod test;
mod words;

use crate::Result;
use clap::{CommandFactory, Parser, Subcommand};
use exit::Exit;
use names::COMMANDS;
use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  autoc expr.auto --passes=simplify             remove ε-rules, unit rules and useless symbols
  autoc expr.auto --passes=cnf --explain        convert, and show the working
  autoc homework.txt --passes=gnf --verify      read course notation; check each pass
  autoc anbn.jff -o anbn.svg                    draw a JFLAP machine
  autoc run expr.auto 'id + id' --trace         parse a word
  autoc equiv mine.auto answer.auto             prove them equal, or find a difference

Exit status: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached.";

/// A compiler for regular expressions, context-free grammars, automata and Turing machines.
///
/// With no command, it reads FILE, runs --passes and prints the result.
#[derive(Parser)]
#[command(name = "autoc", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    compile: compile::Args,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Run(run::Args),
    Test(test::Args),
    Words(words::Args),
    Equiv(equiv::Args),
    Grade(grade::Args),
    Analyze(analyze::Args),
    Table(table::Args),
    Passes(passes::ListArgs),
    NewPass(passes::NewArgs),
    Fmt(fmt::Args),
    Serve(serve::Args),
    Lsp(lsp::Args),
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  autoc completions bash > ~/.local/share/bash-completion/completions/autoc"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the `autoc` command on the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// The same on `arguments`, of which the first is the command's name. Gives the exit status.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    if arguments.len() == 1 && std::io::stdin().is_terminal() {
        terminal::say(&Cli::command().render_help().to_string());
        return Exit::Invalid as u8;
    }
    let cli = match Cli::try_parse_from(&arguments) {
        Ok(cli) if cli.compile.surplus.is_empty() => cli,
        Err(help) if !help.use_stderr() => help.exit(),
        _ => Cli::parse_from(command_first(arguments)),
    };
    dispatch(cli).unwrap_or_else(|error| Exit::reporting(&error)) as u8
}

/// `autoc --passes=cnf run g.auto ab` can only mean `autoc run --passes=cnf g.auto ab`.
fn command_first(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if let Some(place) = arguments
        .iter()
        .skip(1)
        .position(|argument| COMMANDS.iter().any(|name| **name == *argument))
    {
        arguments[1..=place + 1].rotate_right(1);
    }
    arguments
}

fn dispatch(cli: Cli) -> Result<Exit> {
    match cli.command {
        None => compile::run(&cli.compile),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Test(args)) => test::run(&args),
        Some(Command::Words(args)) => words::run(&args),
        Some(Command::Equiv(args)) => equiv::run(&args),
        Some(Command::Grade(args)) => grade::run(&args),
        Some(Command::Analyze(args)) => analyze::run(&args),
        Some(Command::Table(args)) => table::run(&args),
        Some(Command::Passes(args)) => passes::list(&args),
        Some(Command::NewPass(args)) => passes::new(&args),
        Some(Command::Fmt(args)) => fmt::run(&args),
        Some(Command::Serve(args)) => serve::run(&args),
        Some(Command::Lsp(args)) => lsp::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "autoc", &mut script);
            files::write_all(None, String::from_utf8_lossy(&script))?;
            Ok(Exit::Yes)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_named() {
        let parser = Cli::command();
        let names: Vec<&str> = parser
            .get_subcommands()
            .map(|command| command.get_name())
            .collect();
        assert_eq!(names, COMMANDS);
    }
}
