//! The model that a certificate speaks of. It needs no option, since the resets and the first frame are a part of it.

use super::reset::{self, WithResets};
use crate::age::Age;
use crate::error::Error;
use crate::model::Model;
use crate::options::Options;
use crate::passes::single_bits;
use wordbmc_frontends::Format;

impl Model {
    /// The model as a check with these options sees it: its [`resets`](Options::resets) are held, and no property fails
    /// within those or before the [`first_frame`](Options::first_frame). The certificate of that check is about this.
    pub fn as_checked(&self, options: &Options) -> Result<Model, Error> {
        let WithResets { model, first_frame, .. } = reset::apply(self, options)?;
        Ok(model.edited(|system| {
            Age::delay_properties(system, first_frame.max(options.first_frame));
            if model.format == Format::Aiger {
                single_bits::split_words(system);
            }
        }))
    }
}
