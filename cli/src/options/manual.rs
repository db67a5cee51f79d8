//! The man page and the completion scripts.

use std::io::{self, Write};

use clap_complete::Shell;
use clap_mangen::Man;

use crate::options::command::command;

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "widesum", &mut script);
    script
}

/// One page. `Man::render` would refer to a page for each subcommand instead.
pub fn man_page() -> io::Result<Vec<u8>> {
    let (mut root, mut page) = (command(), Vec::new());
    root.build();
    let man = Man::new(root.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;

    writeln!(page, ".SH SUBCOMMANDS")?;
    for subcommand in root.get_subcommands_mut() {
        let help = subcommand.render_help().to_string().replace('-', r"\-");
        writeln!(page, ".SS {}\n.nf\n{help}.fi", subcommand.get_name())?;
    }
    let notes = root.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".SH NOTES\n{}", notes.replace('-', r"\-").replace('\'', r"\(aq"))?;
    Ok(page)
}
