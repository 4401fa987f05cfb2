//! `wordbmc replay`.

use super::output::{self, Exit, note, print};
use super::{args, source};
use crate::error::Error;
use crate::report::label;
use crate::trace::Trace;

pub(super) fn run(args: &args::Replay) -> Result<Exit, Error> {
    if source::is_stdin(&args.model) && source::is_stdin(&args.witness) {
        return Err(Error::Usage("only one of the model and the witness can come from standard input".into()));
    }
    let [vcd] = output::prepare([&args.vcd], &[&args.model, &args.witness])?;
    let model = source::load(&args.model)?;
    let traces = Trace::replay(&model, &source::name(&args.witness), &source::read(&args.witness)?)?;
    let mut text = String::new();
    for trace in &traces {
        for &index in trace.properties() {
            let name = label(model.system.properties[index].name(), index);
            text += &format!("{name} fails in frame {}\n", trace.frames() - 1);
        }
    }
    vcd.iter().try_for_each(|vcd| vcd.write(|out| traces[0].write_vcd(out)))?;
    match vcd.is_some_and(|vcd| vcd.is_stdout()) {
        true => note(text.trim_end()),
        false => print(|out| out.write_all(text.as_bytes()))?,
    }
    Ok(Exit::Pass)
}
