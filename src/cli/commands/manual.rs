//! `treeproof completions` and `treeproof man`

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::cli::console;
use crate::cli::failure::{Failure, Result};

pub fn completions(shell: Shell, mut command: Command) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "treeproof", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end())
}

/// One page for all the commands.
pub fn page(command: Command, reference: &str) -> Result<()> {
    let mut page = Vec::new();
    render(command, reference, &mut page).map_err(Failure::usage)?;
    console::print(String::from_utf8_lossy(&page).trim_end())
}

fn render(command: Command, reference: &str, page: &mut dyn Write) -> io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    let man = Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    let mut roff = Roff::new();
    for subcommand in command.get_subcommands_mut() {
        let name = format!("treeproof {}", subcommand.get_name());
        let help = subcommand.clone().bin_name(&name).term_width(72).render_help();
        verbatim(&mut roff, &name, &help.to_string());
    }
    for section in reference.split("\n\n") {
        let (title, body) = section.split_once(":\n").unwrap_or_default();
        verbatim(&mut roff, title, body);
    }
    roff.to_writer(page)
}

fn verbatim(roff: &mut Roff, title: &str, body: &str) {
    roff.control("SH", [title.to_uppercase().as_str()]).control("nf", []);
    for line in body.lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []);
}
