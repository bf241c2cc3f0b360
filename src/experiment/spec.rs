//! The whole experiment file, checked and resolved for one profile.

use super::analysis::ANALYSIS_KEYS;
use super::settings::{Reach, unknown_setting, written};
use super::study::{Instances, STUDY_KEYS, Study, known_settings};
use super::{Analysis, Source, Spread, TableSpec};
use crate::input::{InputError, Node, suggest};
use indexmap::{IndexMap, IndexSet};

const FORMAT_VERSION: usize = 1;
const TOP_KEYS: [&str; 9] =
    ["version", "name", "title", "description", "seed", "studies", "profiles", "tables", "spread"];
const PROFILE_KEYS: [&str; 6] = ["generator", "factors", "methods", "solvers", "limits", "studies"];

pub struct Experiment<'a> {
    pub name: String,
    pub title: String,
    pub description: Option<String>,
    pub profile: String,
    pub profiles: Vec<String>,
    pub seed: u64,
    pub tables: Vec<TableSpec>,
    pub analysis: Analysis,
    pub(super) studies: Vec<Study<'a>>,
    pub(super) source: &'a Source,
}

impl<'a> Experiment<'a> {
    pub fn read(source: &'a Source) -> Result<Self, InputError> {
        let (root, command_line) = (source.file.root(), source.command_line.root());
        if let Some(version) = root.get("version")
            && version.whole(1, u32::MAX as usize)? > FORMAT_VERSION
        {
            return Err(version
                .error(format!("this lotlab reads experiments up to version {FORMAT_VERSION}"), "upgrade lotlab"));
        }
        let fields = root.fields(&[&TOP_KEYS[..], &STUDY_KEYS, &ANALYSIS_KEYS].concat())?;
        let file_stem = || source.file.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = fields.read("name", Node::text)?.unwrap_or_else(file_stem);
        let profiles = fields.read("profiles", Node::entries)?.unwrap_or_default();
        let mut profile_names: Vec<String> = profiles.iter().map(|(name, _)| (*name).to_owned()).collect();
        if !profile_names.iter().any(|name| name == "standard") {
            profile_names.push("standard".to_owned());
        }
        if !profile_names.contains(&source.profile) {
            let place = fields.optional("profiles").unwrap_or(root);
            return Err(place
                .error(format!("there is no profile `{}`", source.profile), suggest(&source.profile, &profile_names)));
        }
        // A slip in a profile should show now, not on the day that someone first picks it.
        for (_, profile) in &profiles {
            resolve_studies(&name, root, Some(*profile), command_line)?;
        }
        let profile = profiles.iter().find(|(name, _)| *name == source.profile).map(|(_, profile)| *profile);
        let studies = resolve_studies(&name, root, profile, command_line)?;
        let seed = command_line.get("seed").or(fields.optional("seed"));
        let spread = fields.read("spread", |name| Spread::open(name, source.is_built_in))?.unwrap_or_default();
        let tables =
            fields.read("tables", |tables| TableSpec::read_all(tables, &studies, &spread))?.unwrap_or_default();
        Ok(Self {
            title: fields.read("title", Node::text)?.unwrap_or_else(|| name.clone()),
            description: fields.read("description", Node::text)?,
            profile: source.profile.clone(),
            profiles: profile_names,
            seed: seed.map_or(Ok(0), |seed| {
                seed.value().as_u64().map_or_else(|| Ok(seed.whole(0, u32::MAX as usize)? as u64), Ok)
            })?,
            analysis: Analysis::read(&fields, &tables, &studies)?,
            tables,
            name,
            studies,
            source,
        })
    }

    /// The tables with these ids; all of them for none.
    pub fn select_tables(&self, ids: &[String]) -> Result<Vec<&TableSpec>, InputError> {
        let find = |id: &String| {
            let known = || self.tables.iter().map(|table| &table.id);
            let unknown =
                || InputError::new("--table", format!("`{}` has no table `{id}`", self.name), suggest(id, known()));
            self.tables.iter().find(|table| table.id == *id).ok_or_else(unknown)
        };
        if ids.is_empty() { Ok(self.tables.iter().collect()) } else { ids.iter().map(find).collect() }
    }
}

fn resolve_studies<'a>(
    name: &str,
    root: Node<'a>,
    profile: Option<Node<'a>>,
    command_line: Node<'a>,
) -> Result<Vec<Study<'a>>, InputError> {
    let profile = profile.filter(|profile| !profile.value().is_null());
    let by_study = match profile {
        Some(profile) => profile.fields(&PROFILE_KEYS)?.read("studies", Node::entries)?.unwrap_or_default(),
        None => Vec::new(),
    };
    let by_study: IndexMap<&str, Node<'a>> = by_study.into_iter().collect();
    let (mut studies, mut names) = (Vec::new(), IndexSet::new());
    let listed = root.get("studies").map(Node::list).transpose()?;
    for node in listed.clone().unwrap_or_else(|| vec![root]) {
        let (name, mut layers) = match listed {
            Some(_) => (
                node.fields(&[&["name"][..], &STUDY_KEYS].concat())?.required("name")?.text()?,
                vec![(root, Reach::Known), (node, Reach::Own)],
            ),
            None => (name.to_owned(), vec![(root, Reach::Own)]),
        };
        if !names.insert(name.clone()) {
            return Err(node.error(format!("two studies are called `{name}`"), "give each its own `name`"));
        }
        layers.extend(profile.map(|profile| (profile, if listed.is_some() { Reach::Present } else { Reach::Own })));
        if let Some(layer) = by_study.get(name.as_str()) {
            layer.fields(&STUDY_KEYS)?;
            layers.push((*layer, Reach::Own));
        }
        studies.push(Study::resolve(name, node, &layers, command_line)?);
    }
    if let Some((name, node)) = by_study.iter().find(|(name, _)| !names.contains(**name)) {
        return Err(node.error(format!("there is no study `{name}`"), suggest(name, &names)));
    }
    let known = known_settings(&studies);
    for layer in [Some(root), profile, Some(command_line)].into_iter().flatten() {
        if let Some((name, node, _)) = written(layer)?.into_iter().find(|(name, ..)| !known.contains(name)) {
            return Err(unknown_setting(name, node, &known));
        }
    }
    match command_line.get("files") {
        Some(files) if !studies.iter().any(|study| matches!(study.instances, Instances::Files(_))) => {
            Err(files.error("no study here reads files", "leave `--set files` out"))
        }
        _ => Ok(studies),
    }
}
