//! `wordbmc equiv`: the two versions from the flags. The run is that of `prove`.

use super::args::{Equiv, Source};
use super::check;
use super::limits::Limits;
use super::output::Exit;
use super::source::Input;
use crate::error::Error;
use crate::limits::Stop;
use crate::model::Model;
use crate::options::Options;
use std::path::{Path, PathBuf};

struct Versions<'a> {
    old: &'a Source,
    new: Source,
}

pub(super) fn run(args: &Equiv) -> Result<Exit, Error> {
    let run = &args.run;
    let options = Options { shortest: args.shortest, strategies: args.strategy.clone(), ..run.solving.options() };
    check::run(run, &Versions { old: &run.query.source, new: new_version(args) }, args.bound, options, &None)
}

/// It has the old version's flags, but for those that it is given of its own.
fn new_version(args: &Equiv) -> Source {
    let old = &args.run.query.source;
    let own = &args.new;
    let name = |setting: &str| setting.split('=').next().unwrap_or_default().to_owned();
    let overridden = |shared: &[String], own: &[String]| {
        let kept = shared.iter().filter(|setting| own.iter().all(|other| name(other) != name(setting)));
        kept.chain(own).cloned().collect()
    };
    Source {
        model: own.with.clone(),
        file_list: if own.with_file_list.is_empty() { &old.file_list } else { &own.with_file_list }.clone(),
        top: own.with_top.clone().or(old.top.clone()),
        include: [&own.with_include[..], &old.include].concat(),
        define: overridden(&old.define, &own.with_define),
        param: overridden(&old.param, &own.with_param),
        ..old.clone()
    }
}

impl Input for Versions<'_> {
    fn first(&self) -> &Path {
        self.new.first()
    }

    fn files(&self) -> Vec<PathBuf> {
        [self.old.files(), self.new.files()].concat()
    }

    fn load_within(&self, limits: &Limits) -> Result<Result<Model, Stop>, Error> {
        let mut models = Vec::new();
        for version in [self.old, &self.new] {
            match version.load_within(limits)? {
                Ok(model) => models.push(model),
                stopped => return Ok(stopped),
            }
        }
        Model::miter(&models[0], &models[1]).map(Ok)
    }
}
