//! The JSON report. Keys may be added, but none is renamed or dropped.

use super::{Constraint, PropertyReport, Report};
use serde_json::{Value, json};
use wordbmc_frontends::names::is_active;

pub(crate) const FORMAT: u32 = 1;

fn property(property: &PropertyReport) -> Value {
    json!({
        "index": property.index,
        "name": property.name,
        "status": property.status.to_string(),
        "frame": property.frame,
        "checked": property.checked,
        "source": property.source,
        "strategy": property.strategy,
        "solver": property.solver.map(|solver| solver.to_string()),
        "shortest": property.shortest,
        "loop": property.loop_start,
        "text": property.text,
        "began": property.began,
        "vacuous": property.vacuous,
        "cached": property.cached,
    })
}

fn constraint(constraint: &Constraint) -> Value {
    json!({ "index": constraint.index, "name": constraint.name, "source": constraint.source })
}

pub(crate) fn document(report: &Report) -> Value {
    let stats = &report.stats;
    let clash: Vec<Value> = report.conflicting_constraints.iter().map(constraint).collect();
    json!({
        "format": FORMAT,
        "model": report.model,
        "result": report.result.to_string(),
        "bound": (!report.is_unbounded).then_some(report.bound),
        "first_frame": report.first_frame,
        "properties": report.properties.iter().map(property).collect::<Vec<_>>(),
        "engine": report.engine.to_string(),
        "stats": {
            "conflicts": stats.conflicts,
            "word_decisions": stats.word_decisions,
            "word_propagations": stats.word_propagations,
            "explanations": {
                "equality": stats.equality_explanations,
                "arithmetic": stats.arithmetic_explanations,
                "bitblast": stats.bitblast_explanations,
            },
            "reused_lemmas": stats.reused_lemmas,
            "escalated_operators": stats.escalated_operators,
            "word_operators": stats.word_operators,
        },
        "stopped": report.stopped.map(|stop| stop.to_string()),
        "warnings": report.warnings,
        "unchecked": report.unchecked,
        "abstracted": report.abstracted,
        "uncertified": report.uncertified,
        "conflicting_constraints": (!clash.is_empty()).then_some(clash),
        "reuse": report.reuse,
    })
}

pub(crate) fn text(document: &Value) -> String {
    // JSON allows some characters in a string that a terminal would act on.
    let mut text = String::new();
    for c in format!("{document:#}\n").chars() {
        if c > '~' && is_active(c) { text.push_str(&format!("\\u{:04x}", u32::from(c))) } else { text.push(c) }
    }
    text
}
