//! The flat design, before its clock is dropped. It tells what each formal statement is, and whether one frame for each
//! cycle is a faithful model.

use super::script::NETLIST;
use super::workspace::Workspace;
use crate::error::Error;
use serde_json::Value;

const LATCHES: [&str; 4] = ["$dlatch", "$adlatch", "$dlatchsr", "$sr"];
const ADVICE: &str = "for such a design write BTOR2 with Yosys's `clk2fflogic`, and check that";

pub(super) struct Netlist<'a> {
    module: Value,
    workspace: &'a Workspace,
}

/// A bit of a top-level input.
pub(super) struct Clock {
    pub input: String,
    pub rises: bool,
}

/// A bit, and whether its rising edge is meant.
type Edge<'a> = (&'a Value, bool);

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn bits(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn is_set(cell: &Value, parameter: &str) -> bool {
    text(&cell["parameters"][parameter]).ends_with('1')
}

/// A statement in a block with an asynchronous reset has two triggers, of which either may be the clock.
fn edges(cell: &Value) -> Vec<Edge<'_>> {
    let on = |port: &str| {
        let polarities = text(&cell["parameters"][format!("{port}_POLARITY")]).bytes().rev().map(|digit| digit == b'1');
        bits(&cell["connections"][port]).iter().zip(polarities)
    };
    let is_unclocked_port = cell["parameters"].get("CLK_ENABLE").is_some() && !is_set(cell, "CLK_ENABLE");
    on("CLK").filter(|_| !is_unclocked_port).chain(on("TRG")).collect()
}

impl<'a> Netlist<'a> {
    /// `None` if Yosys did not get that far.
    pub fn read(workspace: &'a Workspace) -> Result<Option<Netlist<'a>>, Error> {
        let Ok(json) = workspace.read(NETLIST) else { return Ok(None) };
        let mut design: Value = serde_json::from_str(&json)
            .map_err(|error| workspace.error(format!("cannot read the netlist that Yosys wrote: {error}")))?;
        let mut modules = design["modules"].as_object_mut().into_iter().flat_map(|modules| modules.values_mut());
        let top = modules.find(|module| module["attributes"].get("top").is_some());
        Ok(top.map(|module| Netlist { module: module.take(), workspace }))
    }

    fn cells(&self) -> impl Iterator<Item = &Value> {
        entries(&self.module["cells"]).map(|(_, cell)| cell)
    }

    /// The name and the keyword of each formal statement: `assert`, `assume`, `cover`, `live` or `fair`.
    pub fn statements(&self) -> impl Iterator<Item = (&str, &str)> {
        entries(&self.module["cells"]).filter_map(|(name, cell)| match text(&cell["type"]) {
            "$check" => Some((&**name, text(&cell["parameters"]["FLAVOR"]))),
            kind @ ("$assert" | "$assume" | "$cover" | "$live" | "$fair") => Some((&**name, &kind[1..])),
            _ => None,
        })
    }

    /// The clock, if it has one, or why its cycles cannot be frames.
    pub fn clock(&self) -> Result<Option<Clock>, Error> {
        let is_latch = |cell: &&Value| {
            let kind = text(&cell["type"]);
            LATCHES.contains(&kind) || (kind.starts_with("$memwr") && !is_set(cell, "CLK_ENABLE"))
        };
        if let Some(latch) = self.cells().find(is_latch) {
            return Err(self.refusal(latch, "this makes a latch"));
        }
        let clocked = self.cells().map(|cell| (cell, edges(cell))).filter(|(_, edges)| !edges.is_empty());
        let mut clocked: Vec<_> = clocked.collect();
        clocked.sort_by_key(|(_, edges)| edges.len());
        let Some(&(first, clock)) = clocked.first().map(|(cell, edges)| (*cell, edges[0])).as_ref() else {
            return Ok(None);
        };
        if let Some((cell, edges)) = clocked.iter().find(|(_, edges)| !edges.contains(&clock)) {
            let [own, other] = [edges[0], clock].map(|edge| self.describe(edge));
            return Err(self.refusal(cell, &format!("this is clocked by {own}, and other logic by {other}")));
        }
        let is_its_input =
            |(_, port): &(&String, &Value)| port["direction"] == "input" && bits(&port["bits"]).contains(clock.0);
        let Some((input, _)) = entries(&self.module["ports"]).find(is_its_input) else {
            return Err(self.refusal(first, "the clock here is no input of the top module"));
        };
        let reads_clock = |cell: &&Value| {
            entries(&cell["connections"])
                .any(|(port, wires)| port != "CLK" && port != "TRG" && bits(wires).contains(clock.0))
        };
        match self.cells().find(reads_clock) {
            Some(cell) => Err(self.refusal(cell, &format!("the clock `{input}` is used as data here"))),
            None => Ok(Some(Clock { input: input.clone(), rises: clock.1 })),
        }
    }

    fn describe(&self, (bit, rises): Edge) -> String {
        let nets = entries(&self.module["netnames"]).filter(|(_, net)| bits(&net["bits"]).contains(bit));
        let name = nets.map(|(name, _)| &**name).min_by_key(|name| (name.contains('$'), name.len()));
        format!("`{} {}`", if rises { "posedge" } else { "negedge" }, name.unwrap_or("a constant"))
    }

    fn refusal(&self, cell: &Value, cause: &str) -> Error {
        let cause = format!("{cause}, but a frame is one cycle of one clock; {ADVICE}");
        self.workspace.error_at(text(&cell["attributes"]["src"]), cause)
    }
}
