//! The `autoc` command.

fn main() -> std::process::ExitCode {
    autoc::run_command_line()
}
