//! What an installed copy carries with it: examples, shell completions and a man page.

use super::args::{self, Cli};
use super::print;
use crate::base::error::{Error, Result};
use crate::base::words::quoted;
use clap::CommandFactory;
use clap_complete::Shell;
use itertools::Itertools;
use std::io::{self, Write};

macro_rules! examples {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../certificates/", $name, ".yaml")))),*]
    };
}

const EXAMPLES: &[(&str, &str)] = examples! {
    "max5" "max5-alt" "max6" "max6-alt" "max6-alt-as-printed" "max7" "max8" "max9" "max10" "max11" "max12"
    "max5-short" "max6-short" "max7-short" "max8-short" "max5-narrow" "max6-narrow" "max7-narrow" "max8-narrow"
    "function" "polytope" "network" "bakaev-max5" "affine-five-planes" "associahedron3" "octahedron" "permutohedron4"
};

/// Without a name, the names.
pub fn example(name: Option<&str>) -> Result<()> {
    let mut names = EXAMPLES.iter().map(|&(name, _)| name);
    let Some(wanted) = name else { return print(|out| writeln!(out, "{}", names.format("\n"))) };
    match EXAMPLES.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted.trim_end_matches(".yaml"))) {
        Some((_, text)) => print(|out| out.write_all(text.as_bytes())),
        None => Err(Error::input(
            format!("there is no example {}", quoted(wanted)),
            format!("the examples are {}", names.join(", ")),
        )),
    }
}

pub fn completions(shell: Shell) -> Result<()> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "polycheck", &mut script);
    print(|out| out.write_all(&script))
}

/// One page, with a section for each command.
pub fn man_page() -> Result<()> {
    let command = Cli::command().disable_help_subcommand(true);
    print(|out| {
        let page = clap_mangen::Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        for subcommand in command.get_subcommands() {
            let (page, mut section) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
            page.render_description_section(&mut section)?;
            page.render_options_section(&mut section)?;
            let heading = format!(".SH \"POLYCHECK {}\"", subcommand.get_name().to_uppercase());
            write!(
                out,
                "{}",
                String::from_utf8_lossy(&section).replace(".SH DESCRIPTION", &heading).replace(".SH OPTIONS\n", "")
            )?;
            write_notes(out, ".SS", &subcommand.get_after_help().map(ToString::to_string).unwrap_or_default())?;
        }
        write_notes(out, ".SH", args::EXAMPLES)?;
        writeln!(
            out,
            ".SH \"SEE ALSO\"\npolycheck\\-replay \\-\\-help, and the manual in the docs folder of the source."
        )
    })
}

/// The notes that end a help text: paragraphs of a heading, a colon and indented lines.
fn write_notes(out: &mut dyn Write, heading: &str, notes: &str) -> io::Result<()> {
    notes.split("\n\n").filter_map(|paragraph| paragraph.split_once(":\n")).try_for_each(|(title, lines)| {
        let lines = lines.replace('-', "\\-").replace('\'', "\\(aq");
        writeln!(out, "{heading} \"{}\"\n.nf\n{lines}\n.fi", title.to_uppercase())
    })
}
