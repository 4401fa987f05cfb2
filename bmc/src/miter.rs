//! Two versions of a design as one model.

use crate::error::Error;
use crate::model::{Layout, Model};
use std::sync::Arc;
use wordbmc_frontends::btor2::Clock;
use wordbmc_frontends::miter::{Miter, Version};
use wordbmc_frontends::verilog::Gate;
use wordbmc_frontends::{Format, Ports, System};

impl Model {
    /// The model whose properties say that two versions of a design give the same outputs, one for each output.
    ///
    /// Ports are matched by name, and the other signals are called `old.NAME` and `new.NAME`. Registers and memories of
    /// one name and size start equal. The assumptions of both hold, and their assertions are left out.
    pub fn miter(old: &Model, new: &Model) -> Result<Model, Error> {
        let models = [old, new];
        let systems = models.map(Model::with_ports);
        let versions = [0, 1].map(|side| Version { system: &systems[side], abstracted: &models[side].abstracted });
        let Miter { system, copies, pairs } = Miter::new(versions).map_err(Error::Usage)?;
        if system.cyclic_init().is_some() {
            return Err(Error::Usage(
                "the registers cannot start equal, as an initial value would depend on itself".into(),
            ));
        }
        let mut model = Model::of(new.name(), Format::Btor2, system);
        let mut clocks = Vec::new();
        for (version, copies) in models.into_iter().zip(&copies) {
            let gate = |gate: &Gate| Gate { state: copies[gate.state], is_enabled: copies[gate.is_enabled] };
            model.gates.extend(version.gates.iter().map(gate));
            clocks.extend(version.layout.clocks.iter().map(|clock| Clock { term: copies[clock.term], ..*clock }));
        }
        model.abstracted = old.abstracted.clone();
        model.abstracted.extend(new.abstracted.iter().filter(|name| !old.abstracted.contains(name)).cloned());
        model.covers = (old.is_verilog() || new.is_verilog()).then(Arc::default);
        model.layout = Arc::new(Layout { top: new.layout.top.clone(), clocks, pairs, ..Layout::default() });
        Ok(model)
    }

    /// In the formats other than Verilog, every input is a port.
    fn with_ports(&self) -> Arc<System> {
        if self.is_verilog() {
            return self.system.clone();
        }
        let inputs = self.signals().into_iter().take(self.system.inputs.len());
        let inputs = inputs.filter(|name| !self.abstracted.contains(name)).collect();
        self.edited(|system| system.ports = Ports { inputs, ..system.ports.clone() }).system
    }
}
