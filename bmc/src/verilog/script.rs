//! What Yosys is told. Of the user's text only identifiers get into a script.

use super::workspace::Workspace;
use crate::error::Error;

pub(super) const ROOTS: &str = "roots.txt";
pub(super) const NETLIST: &str = "netlist.json";
pub(super) const MODEL: &str = "model.btor2";
/// How the name of a statement with no label begins, after its instance's.
pub(super) const UNNAMED: &str = "wordbmc_unnamed_";
const DEFINES: &str = "defines.sv";
const WRAPPER: &str = "wordbmc_wrapper";
const UNSAMPLE: &str = "unsample.v";

/// The cells of formal statements. Newer releases of Yosys have the first kind for all.
const STATEMENTS: &str = "t:$check t:$assert t:$assume t:$cover t:$live t:$fair";

/// Makes wires of the registers in which older releases of Yosys sample a statement of a clocked block.
const UNSAMPLE_RULES: &str = r#"
(* techmap_celltype = "$dff $adff" *)
module unsample (CLK, ARST, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0, _TECHMAP_CELLTYPE_ = "";
  input CLK, ARST;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;
  wire [WIDTH-1:0] _TECHMAP_REMOVEINIT_Q_ = {WIDTH{1'b1}};
  generate
    if (_TECHMAP_CELLTYPE_ == "$dff") assign Q = D;
    else assign Q = ARST == ARST_POLARITY[0] ? ARST_VALUE : D;
  endgenerate
endmodule
"#;

pub(super) fn write_helpers(defines: &[String], workspace: &Workspace) -> Result<(), Error> {
    workspace.write(DEFINES, &defines.iter().map(|text| define(text)).collect::<Result<String, _>>()?)?;
    workspace.write(UNSAMPLE, UNSAMPLE_RULES)
}

/// Lists the modules that no other instantiates.
pub(super) fn list_roots(workspace: &Workspace) -> String {
    format!("{}tee -q -o {} ls * c:* %M %d\n", read("", workspace), workspace.for_yosys(ROOTS))
}

/// Writes the flat netlist, and then the model, in which every formal statement is an assertion.
///
/// A statement in a clocked block is checked in the frame whose values it sees. Yosys would check it one frame later,
/// and so blame the first frame after a reset for the last one of it. Whatever is undefined or undriven is free.
pub(super) fn write_model(top: &str, params: &[String], workspace: &Workspace) -> Result<String, Error> {
    let reads = read("-defer", workspace);
    let top = identifier(top, "the top module")?;
    let elaborate = elaborate(top, params, workspace)?;
    let [unsample, netlist, model] = [UNSAMPLE, NETLIST, MODEL].map(|name| workspace.for_yosys(name));
    Ok(format!(
        "{reads}
        {elaborate}
        setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; setattr -unset src * %C
        proc
        delete t:$print
        rename -enumerate -pattern {UNNAMED}% {STATEMENTS}
        setattr -set keep 1 {STATEMENTS}
        setattr -set wordbmc_sample 1 w:$formal$* %ci1:+[Q] t:$dff t:$adff %u %i
        flatten -wb; hierarchy -top {top}; opt_expr -keepdc; opt_clean
        write_json {netlist}
        techmap -map {unsample} a:wordbmc_sample
        setparam -set TRG_ENABLE 0 t:$check r:TRG_WIDTH>0 %i
        prep -top {top}
        scc -select; simplemap; select -clear
        memory_nordff; async2sync; dffunmap
        setundef -undriven -anyseq; opt_clean
        check -assert
        chtype -set $assert t:$assume t:$cover t:$live t:$fair
        write_btor {model}
        "
    ))
}

/// Parameters are set by an instance that is then dropped, as Yosys's own flag for them would lose their signs.
fn elaborate(top: &str, params: &[String], workspace: &Workspace) -> Result<String, Error> {
    if params.is_empty() {
        return Ok(format!("hierarchy -simcheck -top {top}"));
    }
    let params = params.iter().map(|text| param(text)).collect::<Result<Vec<_>, _>>()?.join(", ");
    workspace.write(WRAPPER, &format!("module {WRAPPER}; {top} #({params}) wrapped (); endmodule\n"))?;
    Ok(format!(
        "read_verilog -sv -defer {}
        hierarchy -simcheck -top {WRAPPER}
        setattr -mod -set top 1 {WRAPPER}/c:* %M; delete {WRAPPER}; rename -top {top}",
        workspace.for_yosys(WRAPPER)
    ))
}

/// The log gets each source as the preprocessor leaves it, for [`passed_over`](super::passed_over).
fn read(flags: &str, workspace: &Workspace) -> String {
    let includes: String = workspace.includes.iter().map(|folder| format!(" -I{folder}")).collect();
    let mut script = format!("read_verilog -sv -formal {}\n", workspace.for_yosys(DEFINES));
    for source in &workspace.sources {
        script += &format!("read_verilog -sv -formal -ppdump {flags} -I{}{includes} {}\n", source.folder, source.file);
    }
    script
}

fn identifier<'a>(name: &'a str, role: &str) -> Result<&'a str, Error> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '$';
    match name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && name.chars().all(is_allowed) {
        true => Ok(name),
        false => Err(Error::Usage(format!("`{name}` is no Verilog identifier, and so cannot name {role}"))),
    }
}

fn define(text: &str) -> Result<String, Error> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let name = identifier(name, "a define")?;
    let is_unclosed = value.rfind("/*") > value.rfind("*/") || value.replace("\\\"", "").matches('"').count() % 2 == 1;
    if value.contains(['\n', '\r']) || value.ends_with('\\') || is_unclosed {
        return Err(Error::Usage(format!("the value of the define `{name}` must end within one line")));
    }
    Ok(format!("`define {name} {value}\n"))
}

fn param(text: &str) -> Result<String, Error> {
    let wrong =
        || Error::Usage(format!("`{text}` is not NAME=VALUE with a Verilog number or a string in double quotes"));
    let (name, value) = text.split_once('=').ok_or_else(wrong)?;
    let digits = value.strip_prefix('-').unwrap_or(value);
    let is_number = digits.starts_with(|c: char| c.is_ascii_digit() || c == '\'')
        && digits.chars().all(|c| c.is_ascii_alphanumeric() || "_'.".contains(c));
    let constant = match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(string) => format!("\"{}\"", string.bytes().map(|byte| format!("\\{byte:03o}")).collect::<String>()),
        None if is_number => value.into(),
        None => return Err(wrong()),
    };
    Ok(format!(".{}({constant})", identifier(name, "a parameter")?))
}
