//! Once the verdicts are in, makes one certificate of all proofs. Where a proof has no way back to the model, IC3 gets
//! some time to find another that has.

use super::ic3::{Prover, Verdict};
use super::{Context, EVEN, Pace};
use crate::design::Design;
use crate::evidence::{Certificate, Evidence, LIVENESS_HAS_NO_CERTIFICATE};
use crate::knowledge::{Finding, Knowledge, Readings};
use crate::options::{Options, Question};
use crate::passes::Stage;
use rustc_hash::FxHashSet;
use std::sync::Arc;
use wordbmc_runtime::Halt;

/// The stages of the designs for another proof. Most proofs on the first have a way back.
const SECOND_DESIGNS: [(Stage, &[Stage]); 2] =
    [(Stage::Words, &[Stage::ShrinkForCertificate, Stage::Gates]), (Stage::WordsInEveryLane, &[Stage::Gates])];

pub(super) fn pace(options: &Options, _: bool) -> Option<Pace> {
    options.certifies().then_some(Pace::Steady(EVEN))
}

pub(super) fn wanted_for(known: &Knowledge) -> Option<Vec<usize>> {
    known.wants_certificate().then(|| known.proved())
}

pub(super) fn run(context: &Context) -> Result<(), Halt> {
    if context.options().question == Question::Liveness {
        return context.report(Ok(Finding::Certified(Err(LIVENESS_HAS_NO_CERTIFICATE.into()))), Readings::default());
    }
    let places = 0..context.scope.positions.len();
    let mut evidence: Vec<Arc<Evidence>> =
        context.read(|known| places.clone().filter_map(|place| known.property(place).proof.clone()).collect())?;
    let mut seen = FxHashSet::default();
    evidence.retain(|one| seen.insert(Arc::as_ptr(one)));
    let mut certificate = write(context, &evidence);
    for (lanes, stages) in SECOND_DESIGNS {
        if certificate.is_ok() {
            break;
        }
        let base = context.simplified(&context.design_in_lanes(lanes)?, stages)?;
        let Some(other) = prove_again(context, base, &Vec::from_iter(places.clone()))? else { break };
        certificate = write(context, &[Arc::new(other)]).or(certificate);
    }
    if let Some(written) = certificate.as_ref().ok().filter(|_| context.options().solver.self_check) {
        written.self_check(context.problem, &context.scope.roots.properties, context.budget())?;
    }
    context.report(Ok(Finding::Certified(certificate)), Readings::default())
}

fn write(context: &Context, evidence: &[Arc<Evidence>]) -> Result<Certificate, String> {
    let mut invariants = Vec::new();
    for one in evidence {
        invariants.extend(one.invariants()?);
    }
    let certificate = Certificate::new(context.problem, &context.scope.roots.properties, &invariants)?;
    if context.options().cache.is_some() && context.scope.positions.len() == context.problem.properties.len() {
        // A worker that is dismissed learns of it at its next step.
        _ = context.worker.publish(|known| known.invariants = Some(invariants.into()));
    }
    Ok(certificate)
}

fn prove_again(context: &Context, base: Design, properties: &[usize]) -> Result<Option<Evidence>, Halt> {
    let work = context.options().tuning.second_proof_work.max(context.worker.total_work());
    let mut prover = Prover::certifying(context, base, context.budget().limited(work));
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
