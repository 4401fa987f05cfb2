//! Runs the model of a Verilog design on given inputs, for `tests/simulation` to compare with a simulator.
//!
//! It reads a request as JSON, and prints each signal and the statements that fire, frame by frame. It does so once
//! for each way to fill what the design leaves open.

use serde_json::{Value as Json, json};
use std::path::PathBuf;
use wordbmc_engine::{ArrayValue, Bv, Sort, Term, Value};
use wordbmc_frontends::verilog::{self, Design, Sources};
use wordbmc_terms::Evaluator;
use wordbmc_tests::reading::Patient;

fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

fn texts<T: for<'a> From<&'a str>>(list: &Json) -> Vec<T> {
    items(list).filter_map(Json::as_str).map(T::from).collect()
}

fn filled(sort: &Sort, fill: &str, random: &mut fastrand::Rng) -> Value {
    match (sort, fill) {
        (Sort::Array(index_width, cell), _) => {
            Value::Array(ArrayValue::filled(*index_width, filled(cell, fill, random)))
        }
        (_, "zeros") => Value::zero(sort),
        (_, "ones") => Bv::ones(sort.width().unwrap()).into(),
        _ => Bv::random(sort.width().unwrap(), random).into(),
    }
}

fn run(design: &Design, shown: &[(String, Term)], frames: &Json, fill: &str) -> Vec<Json> {
    let (system, terms) = (&design.system, &design.system.terms);
    let mut random = fastrand::Rng::with_seed(0);
    let mut values = Evaluator::default();
    system
        .states
        .iter()
        .filter_map(|state| Some((state.term, state.init?)))
        .for_each(|(state, init)| values.define(state, init));
    let mut results = Vec::new();
    for given in items(frames) {
        for input in &system.inputs {
            if let Some(digits) = input.name.as_ref().and_then(|name| given[name].as_str()) {
                values.set(input.term, Bv::parse(terms.width(input.term), digits, 2).unwrap().into());
            }
        }
        let mut value = |term| values.value(terms, term, |open| filled(&terms.sort(open), fill, &mut random)).clone();
        let signals: Vec<String> = shown.iter().map(|&(_, term)| format!("{:b}", value(term).bits())).collect();
        let statements = system.properties.iter().chain(&design.covers);
        let mut fired: Vec<_> = statements.filter(|it| value(it.bad).is_true()).map(|it| it.name()).collect();
        let assumptions = system.constraints.iter().zip(&system.constraint_labels);
        fired.extend(assumptions.filter(|(holds, _)| !value(**holds).is_true()).map(|(_, label)| label.name()));
        results.push(json!({"signals": signals, "fired": fired}));
        let next: Vec<_> = system.states.iter().filter_map(|state| Some((state.term, value(state.next?)))).collect();
        values = Evaluator::default();
        next.into_iter().for_each(|(state, next)| values.set(state, next));
    }
    results
}

fn read(request: &Json) -> Result<Design, verilog::Fault> {
    let mut sources = Sources {
        top: request["top"].as_str().map(String::from),
        includes: texts(&request["includes"]),
        defines: texts(&request["defines"]),
        is_multiclock: request["multiclock"] == true,
        ..Sources::default()
    };
    texts::<PathBuf>(&request["lists"]).iter().try_for_each(|list| sources.add_list(list))?;
    sources.files.extend(texts::<PathBuf>(&request["files"]));
    verilog::read(&sources, &mut Patient)
}

fn main() {
    let request: Json = serde_json::from_reader(std::io::stdin().lock()).expect("the request is JSON");
    let design = match read(&request) {
        Ok(design) => design,
        Err(fault) => return println!("{}", json!({"refusal": format!("{fault:?}")})),
    };
    let system = &design.system;
    let is_shown = |(name, term): &(String, Term)| !name.starts_with('$') && !system.terms.is_array(*term);
    let shown: Vec<(String, Term)> = system.signals().filter(is_shown).collect();
    let describe = |(name, term): &(String, Term)| json!([name, system.terms.width(*term)]);
    let ports: Vec<_> =
        design.inputs.iter().filter_map(|port| shown.iter().find(|(name, _)| name == port)).map(describe).collect();
    let runs: Vec<_> =
        texts::<String>(&request["fills"]).iter().map(|fill| run(&design, &shown, &request["frames"], fill)).collect();
    println!("{}", json!({"ports": ports, "signals": Vec::from_iter(shown.iter().map(describe)), "runs": runs}));
}
