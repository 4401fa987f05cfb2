//! `wordbmc replay`.

use super::limits::Limits;
use super::output::{self, Exit, note, print};
use super::source::Input;
use super::{args, source};
use crate::error::Error;
use crate::options::Question;
use crate::report::describe_lasso;
use crate::trace::Trace;

pub(super) fn run(mut args: args::Replay) -> Result<Exit, Error> {
    let witness = args.source.take_last("witness")?;
    let [vcd] = output::prepare([&args.vcd], &[args.source.files(), vec![witness.clone()]].concat())?;
    let model = args.source.load()?;
    let traces = Trace::replay(&model, &source::name(&witness), &source::read(&witness)?)?;
    let mut text = String::new();
    for trace in &traces {
        for &index in trace.properties() {
            let last = trace.frames() - 1;
            text += &match trace.loop_start() {
                Some(start) => {
                    let name = Question::Liveness.label(model.system.justice[index].label.name(), index);
                    format!("{name} {}\n", describe_lasso(start, last))
                }
                None => {
                    let name = Question::Safety.label(model.system.properties[index].name(), index);
                    format!("{name} fails in frame {}\n", trace.failing_frame(index))
                }
            };
        }
    }
    if let Some(vcd) = &vcd {
        let first = traces[0].clone();
        if vcd.write_within(&Limits::start(None, None)?, move |out| first.write_vcd(out))?.is_err() {
            return Ok(Exit::Stopped);
        }
    }
    match vcd.is_some_and(|vcd| vcd.is_stdout()) {
        true => note(text.trim_end()),
        false => print(|out| out.write_all(text.as_bytes()))?,
    }
    Ok(Exit::Pass)
}
