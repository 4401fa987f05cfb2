//! Which properties a user means.

use crate::error::Error;
use crate::model::Model;
use crate::options::{Options, Question};
use std::ops::RangeInclusive;
use std::path::Path;
use wildmatch::WildMatch;
use wordbmc_frontends::Property;

/// The indices of the properties that the options name, rising; of all, if they name none.
pub(super) fn chosen(model: &Model, options: &Options) -> Result<Vec<usize>, Error> {
    let properties = &model.system.properties;
    if properties.is_empty() {
        return Err(Error::Input { file: model.name().into(), line: None, cause: nothing_to_check(model, options) });
    }
    let mut is_chosen = vec![options.properties.is_empty(); properties.len()];
    for word in &options.properties {
        let found = meant_by(word, properties, options.question);
        if found.is_empty() {
            let (name, last) = (model.name(), properties.len() - 1);
            let hint = format!("give a name or an index from 0 to {last}; `wordbmc info` lists them");
            return Err(Error::Usage(format!("{name} has no property `{word}`: {hint}")));
        }
        found.into_iter().for_each(|at| is_chosen[at] = true);
    }
    Ok((0..properties.len()).filter(|&at| is_chosen[at]).collect())
}

fn nothing_to_check(model: &Model, options: &Options) -> String {
    let hint = if !model.system.liveness.is_empty() {
        "; liveness properties are not checked, except by `wordbmc live`"
    } else if model.covers.as_ref().is_some_and(|covers| !covers.is_empty()) {
        "; `wordbmc cover` looks for its cover goals"
    } else {
        ""
    };
    match options.question {
        Question::Safety => format!("the model has no safety property to check{hint}"),
        Question::Cover => "the model has no goal to cover".into(),
        Question::Liveness => "the model has no justice property to check".into(),
    }
}

/// The properties under the first reading of a word that gives any.
fn meant_by(word: &str, properties: &[Property], question: Question) -> Vec<usize> {
    let names = |at: usize| [&properties[at].label.symbol, &properties[at].label.source].into_iter().flatten();
    let glob = WildMatch::new(word);
    let place = word.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse::<usize>().ok()?)));
    let is_placed = |at: usize, test: fn(RangeInclusive<usize>, usize) -> bool| {
        let mut spans = names(at).flat_map(|name| name.split('|')).filter_map(span);
        place.is_some_and(|(file, line)| spans.any(|(own, lines)| is_same_file(own, file) && test(lines, line)))
    };
    let index = word.strip_prefix(question.letter()).unwrap_or(word).parse();
    let readings: [&dyn Fn(usize) -> bool; 5] = [
        &|at| names(at).any(|name| name == word),
        &|at| index == Ok(at),
        // Yosys can let a statement begin where the one before it ends.
        &|at| is_placed(at, |lines, line| *lines.end() == line),
        &|at| is_placed(at, |lines, line| lines.contains(&line)),
        &|at| names(at).any(|name| glob.matches(name)),
    ];
    let found = readings.into_iter().map(|reading| Vec::from_iter((0..properties.len()).filter(|&at| reading(at))));
    found.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
}

/// The file and the lines of a position such as `top.sv:31.5-32.20` or `top.sv:31`.
fn span(position: &str) -> Option<(&str, RangeInclusive<usize>)> {
    let (file, range) = position.rsplit_once(':')?;
    let (first, last) = range.split_once('-').unwrap_or((range, range));
    let line = |place: &str| place.split('.').next()?.parse().ok();
    Some((file, line(first)?..=line(last)?))
}

/// Either may leave out folders at the front.
fn is_same_file(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| Path::new(name.trim_start_matches("./")));
    a.file_name().is_some() && b.file_name().is_some() && (a.ends_with(b) || b.ends_with(a))
}
