//! The program about itself: completions, the manual page, and the schemas.

use clap::CommandFactory;
use clap_mangen::Man;
use serde_json::json;

use super::arguments::{Arguments, Schema};
use super::{Reply, claims};
use crate::cert::Certificate;

fn reply(bytes: &[u8]) -> Reply {
    // Tabs only indent here, and would be printed as escapes.
    let text = String::from_utf8_lossy(bytes).replace('\t', "    ");
    Reply::new(text.clone(), json!({"text": text}))
}

pub fn completions(shell: clap_complete::Shell) -> Reply {
    let mut bytes = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "bisimcert", &mut bytes);
    reply(&bytes)
}

/// One page, with a section for each command.
pub fn man() -> std::io::Result<Reply> {
    let render = |page: &mut Vec<u8>| {
        let command = Arguments::command().disable_help_subcommand(true);
        let man = Man::new(command.clone());
        man.render_title(page)?;
        man.render_name_section(page)?;
        man.render_synopsis_section(page)?;
        let mut roff = clap_mangen::roff::Roff::new();
        let mut section = |title: String, text: String| {
            roff.control("SH", [title.as_str()]).control("nf", []);
            for line in text.lines() {
                roff.text([clap_mangen::roff::roman(line)]);
            }
            roff.control("fi", []);
        };
        section(
            "DESCRIPTION".into(),
            command.get_after_help().map(ToString::to_string).unwrap_or_default(),
        );
        for subcommand in command.get_subcommands() {
            let name = format!("bisimcert {}", subcommand.get_name());
            let mut subcommand =
                subcommand.clone().bin_name(&name).term_width(76).disable_help_flag(true);
            section(name.to_uppercase(), subcommand.render_help().to_string());
        }
        roff.to_writer(page)?;
        man.render_options_section(page)
    };
    let mut page = Vec::new();
    render(&mut page)?;
    // Not every troff reads UTF-8.
    let escape =
        |c: char| if c.is_ascii() { c.to_string() } else { format!("\\[u{:04X}]", u32::from(c)) };
    Ok(reply(String::from_utf8_lossy(&page).chars().map(escape).collect::<String>().as_bytes()))
}

pub fn schema(of: Schema) -> Reply {
    let schema = match of {
        Schema::Certificate => Certificate::schema().to_value(),
        Schema::Claims => claims::schema(),
    };
    Reply::new(format!("{schema:#}\n"), schema)
}
