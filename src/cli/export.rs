//! `export`: one certificate or a whole claims file, as a folder for another tool.

use std::path::Path;

use serde_json::json;

use super::arguments::{ExportArguments, LimitFlags, Target};
use super::output::{self, Batch, Plan};
use super::{Reply, claims, present};
use crate::ask::subject::extension;
use crate::error::{Error, ErrorKind, Result};
use crate::export::project::{File, Name, Project, Role};
use crate::export::{View, coq, latex, lean, metamath};
use crate::limits::Limits;
use crate::syntax::source::io_error;

impl Target {
    fn files(self, view: &View, name: &Name) -> Result<Vec<File>> {
        let named = |files: Vec<File>| {
            let rename = |file: File| File::new(file.name.replace("claim", &stem(name)), file.text);
            files.into_iter().map(rename).collect()
        };
        match self {
            Self::Coq => coq::export(view, name),
            Self::Lean => lean::export(view, name),
            Self::Metamath => metamath::export(view).map(named),
            Self::Latex => latex::export(view).map(named),
        }
    }

    /// What verifies the folder.
    fn command(self, names: &[Name]) -> String {
        let each = |command: fn(String) -> String| {
            Vec::from_iter(names.iter().map(stem).map(command)).join(" && ")
        };
        match self {
            Self::Coq => "coq_makefile -f _CoqProject -o Makefile && make".to_owned(),
            Self::Lean => "lake build".to_owned(),
            Self::Metamath => {
                each(|stem| format!("metamath 'read {stem}.mm' 'verify proof *' exit"))
            }
            Self::Latex => each(|stem| format!("pdflatex {stem}.tex")),
        }
    }

    /// A proof assistant's time goes mostly by the size of what it is given.
    fn warning(self, name: &Name, files: &[File]) -> Option<String> {
        let (tool, slow_bytes) = match self {
            Self::Coq => ("Coq", 500_000),
            Self::Lean => ("Lean", 100_000),
            Self::Metamath | Self::Latex => return None,
        };
        let own = files.iter().filter(|file| file.role == Role::Own);
        let bytes: usize = own.map(|file| file.text.len()).sum();
        let time = match bytes / slow_bytes {
            0 => return None,
            1..4 => "perhaps a minute",
            4..20 => "minutes, and gigabytes of memory",
            _ => "more time and memory than you may have",
        };
        let size = format!("{:.1} MB", bytes as f64 / 1e6);
        Some(format!("{name} has {size} of data, so {tool} will be slow: it needs {time}"))
    }
}

/// For the targets that have one file for a claim.
fn stem(name: &Name) -> String {
    if name.is_default() { "claim".to_owned() } else { name.to_string() }
}

pub fn run(arguments: &ExportArguments, flags: &LimitFlags) -> Result<Reply> {
    let ExportArguments { certificate, to, out, name, force, full, moved } = arguments;
    Plan::new(true).add_folder(out)?;
    let checker = moved.checker(flags.over(&Limits::default()));
    let (mut project, mut names, mut notes) = (Project::default(), Vec::new(), Vec::new());
    let mut add = |view: &View, name: &Name| {
        let files = to.files(&View { full: *full, ..*view }, name)?;
        notes.extend(to.warning(name, &files));
        project.add(files)
    };
    let (mut text, mut entries, mut refusals) = (String::new(), Vec::new(), Vec::new());
    if extension(&certificate.to_string_lossy()) != "toml" {
        names.push(name.clone().unwrap_or_default());
        present::with_view(&checker, certificate, *full, |view| add(view, &names[0]))?;
    } else if !checker.subjects.is_empty() {
        return Err(Error::input(
            "--subject is for a certificate; a claims file names its subjects",
        ));
    } else {
        claims::for_each_certified(certificate, flags, |entry, view| {
            let module = Name::of_entry(name.as_ref(), entry, &names);
            match add(view, &module) {
                Ok(()) => {
                    text += &format!("exported    {entry} as {module}\n");
                    entries.push(json!({"name": entry, "module": module.to_string()}));
                    names.push(module);
                }
                // The certificate is valid, so this is a refusal by the target.
                Err(error) if error.kind() == ErrorKind::Input => {
                    text += &format!("left out    {entry}: {error}\n");
                    entries.push(json!({"name": entry, "message": error.to_string()}));
                    refusals.push(format!("{entry}: {error}"));
                }
                Err(error) => return Err(error),
            }
            Ok(())
        })?;
    }
    if names.is_empty() {
        return Err(Error::input(format!("no claim exports; {}", refusals.join("; "))));
    }
    if matches!(to, Target::Lean) && out.join("lakefile.toml").exists() {
        let cause = "is a Lake package already; export into a folder of its own";
        return Err(Error::input(format!("{} {cause}", out.display())));
    }
    // Scripts rely on these to replace an earlier export, so they get a note and no error.
    let is_plain = name.is_none() && entries.is_empty() && !matches!(to, Target::Lean);
    let may_replace = |role: &Role| *force || is_plain && *role != Role::Index;
    let written = write(out, project.into_files(), may_replace, &mut notes)?;
    let command = to.command(&names);
    text += &format!("wrote {}; in that folder, run: {command}\n", out.display());
    let json = json!({"folder": out.to_string_lossy(), "files": written, "command": command});
    let mut reply = Reply::new(text, json);
    if !entries.is_empty() {
        reply.json["claims"] = entries.into();
    }
    notes.into_iter().for_each(|note| present::add_note(&mut reply, note));
    Ok(reply)
}

/// Adds files to a folder, and returns their names. A file that would stay the same is not
/// touched, so that the build tool does not verify it again.
fn write(
    folder: &Path,
    files: Vec<File>,
    may_replace: impl Fn(&Role) -> bool,
    notes: &mut Vec<String>,
) -> Result<Vec<String>> {
    let (mut names, mut changed) = (Vec::new(), Vec::new());
    for mut file in files {
        let path = folder.join(&file.name);
        names.push(file.name.clone());
        if path.is_file() {
            let earlier = std::fs::read(&path).map_err(|error| io_error(path.display(), error))?;
            if !str::from_utf8(&earlier).is_ok_and(|earlier| file.absorb(earlier)) {
                let way = match file.role {
                    Role::Own => "give this export another name with --name",
                    Role::Library | Role::Index => "choose another folder",
                };
                let cause = format!("has other contents; {way}, or replace the file with --force");
                if !may_replace(&file.role) {
                    return Err(Error::input(format!("{} {cause}", path.display())));
                }
                let path = path.display();
                notes.push(format!(
                    "replaced {path}, which had other contents; to keep both, {way}"
                ));
            } else if file.text.as_bytes() == earlier {
                continue;
            }
        }
        changed.push((path, file.text));
    }
    let mut batch = Batch::default();
    for (path, text) in &changed {
        output::create_directory(path.parent().unwrap_or(folder))?;
        batch.stage_bytes(path, text.as_bytes())?;
    }
    batch.commit().map(|()| names)
}
