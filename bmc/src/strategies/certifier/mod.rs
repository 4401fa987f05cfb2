//! Once the verdicts are in, makes one certificate of all proofs. Where a proof has no way back to the model, IC3 gets
//! some time to find another that has.

use super::ic3::{Prover, Verdict};
use super::{Context, EVEN, Pace};
use crate::evidence::Certificate;
use crate::evidence::{Evidence, LIVENESS_HAS_NO_CERTIFICATE};
use crate::knowledge::Finding;
use crate::options::{Options, Question};
use crate::passes::Stage;
use std::sync::Arc;
use wordbmc_engine::Stats;
use wordbmc_runtime::Halt;

pub(super) fn pace(options: &Options, _: bool) -> Option<Pace> {
    (options.certificate || options.solver.self_check).then_some(Pace::Steady(EVEN))
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    loop {
        let proofs = context.worker.wait_for(|known| known.uncertified_proofs())?;
        let (properties, mut evidence): (Vec<usize>, Vec<Arc<Evidence>>) = proofs.into_iter().unzip();
        let mut seen = rustc_hash::FxHashSet::default();
        evidence.retain(|one| seen.insert(Arc::as_ptr(one)));
        let mut certificate = write(context, &properties, &evidence);
        if certificate.is_err()
            && let Some(other) = prove_again(context, &properties)?
        {
            certificate = write(context, &properties, &[Arc::new(other)]).or(certificate);
        }
        if let Some(written) = certificate.as_ref().ok().filter(|_| context.options().solver.self_check) {
            let indices: Vec<usize> = properties.iter().map(|&at| context.problem.properties[at]).collect();
            written.self_check(&context.problem.model, &indices, context.budget())?;
        }
        context.report(Ok(Finding::Certified { properties, certificate }), Stats::default(), 0)?;
    }
}

/// Why no proof under these options can have a certificate.
fn obstacle(options: &Options) -> Option<&'static str> {
    match options.question {
        Question::Liveness => Some(LIVENESS_HAS_NO_CERTIFICATE),
        _ => (options.first_frame > 0).then_some("a certificate would have to speak of the frames that were left out"),
    }
}

fn write(context: &Context, properties: &[usize], evidence: &[Arc<Evidence>]) -> Result<Certificate, String> {
    obstacle(context.options()).map_or(Ok(()), Err)?;
    let model = &context.problem.model;
    let mut invariants = Vec::new();
    for one in evidence {
        invariants.extend(one.invariants()?);
    }
    Certificate::new(model, properties.iter().map(|&at| context.problem.properties[at]), &invariants)
}

fn prove_again(context: &Context, properties: &[usize]) -> Result<Option<Evidence>, Halt> {
    if obstacle(context.options()).is_some() {
        return Ok(None);
    }
    let work = context.options().tuning.second_proof_work.max(context.worker.total_work());
    let in_lanes = context.design_in_lanes(Stage::WordsInEveryLane)?;
    let base = context.simplified(&in_lanes, &[Stage::Gates])?;
    let mut prover = Prover::new(context, base, context.budget().limited(work), true);
    loop {
        match prover.advance(properties) {
            Ok(Verdict::Cleared(_)) => {}
            Ok(Verdict::Proved(evidence)) => return Ok(Some(evidence)),
            Ok(Verdict::Failed(_)) => return Err(Halt::Fault("a property that was proved fails".into())),
            Ok(Verdict::Stuck) | Err(Halt::Interrupted) => return context.budget().spend(0).map(|()| None),
            Err(fault) => return Err(fault),
        }
    }
}
