//! `mbq manpage`, made from the definition of the command line.

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::shared::Exit;
use crate::cli::{Cli, help};
use crate::output::console;

/// One page, with a section for each command.
pub fn run() -> Result<Exit> {
    let mut root = Cli::command().disable_help_subcommand(true);
    root.build();
    let man = Man::new(root.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    // Flags must not be hyphenated.
    page.extend(b".nh\n.ad l\n");
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    page += &format!(".SH EXAMPLES\n{}", verbatim(Some(help::ROOT)));
    page += &format!(".SH \"EXIT STATUS\"\n{}", verbatim(Some(help::EXIT_CODES)));
    let mut described = Vec::new();
    add_commands(&mut page, &root, &mut described)?;
    console::print(&page)?;
    Ok(Exit::Success)
}

/// Options that an earlier command has described are only named.
fn add_commands(page: &mut String, parent: &Command, described: &mut Vec<String>) -> Result<()> {
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or(command.get_name());
        *page += &format!(".SH \"{}\"\n{}", name.to_uppercase(), verbatim(command.get_about()));
        *page += &verbatim(Some(command.clone().render_usage()));
        let mut repeated = Vec::new();
        let own = command.clone().mut_args(|arg| {
            let identity = format!("{arg} {:?}", arg.get_help());
            let seen = described.contains(&identity);
            described.push(identity);
            repeated.extend(arg.get_long().filter(|_| seen).map(|long| format!("--{long}")));
            arg.hide(seen)
        });
        let mut options = Vec::new();
        Man::new(own).render_options_section(&mut options)?;
        *page += &String::from_utf8_lossy(&options).replace(".SH ", ".SS ").replace("\n  ", "\n.br\n");
        *page += &format!(".PP\nAlso, as above: {}\n", repeated.join(", ").replace('-', r"\-"));
        *page += &verbatim(command.get_after_help());
        add_commands(page, command, described)?;
    }
    Ok(())
}

fn verbatim(text: Option<impl ToString>) -> String {
    let escaped = |line: &str| format!("\\&{}\n", line.replace('\\', r"\e").replace('-', r"\-"));
    text.map_or_else(String::new, |text| {
        format!(".PP\n.nf\n{}.fi\n", text.to_string().lines().map(escaped).collect::<String>())
    })
}
