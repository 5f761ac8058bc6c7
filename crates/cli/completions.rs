//! `fourge completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Command;
use crate::output;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  fourge completions bash > ~/.local/share/bash-completion/completions/fourge
  fourge completions zsh > ~/.zfunc/_fourge
  fourge completions fish > ~/.config/fish/completions/fourge.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// The shell to write the script for
    shell: Shell,
}

pub fn completions(options: &Options) -> Result<Status, Status> {
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut visible_part(&Command::command()), "fourge", &mut script);
    output::result(&String::from_utf8_lossy(&script)).map(|()| Status::SUCCESS)
}

/// The generators offer hidden options too.
fn visible_part(command: &clap::Command) -> clap::Command {
    let part = clap::Command::new(command.get_name().to_owned());
    let part = command.get_about().into_iter().fold(part, |part, about| part.about(about.clone()));
    let part = command.get_version().into_iter().fold(part, |part, version| part.version(version.to_owned()));
    part.args(command.get_arguments().filter(|argument| !argument.is_hide_set()))
        .subcommands(command.get_subcommands().map(visible_part))
}
