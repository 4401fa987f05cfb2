//! Certificates of safety, as the Hardware Model Checking Competition has them: a second circuit, whose property is
//! inductive and implies the model's.

mod checks;

use crate::age::Age;
use crate::error::Error;
use crate::invariant::Invariant;
use crate::model::Model;
use crate::passes::single_bits;
use crate::problem::Problem;
use std::sync::Arc;
use wordbmc_frontends::{Format, Label, System, aiger, certificate};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::Term;

/// A proof that other programs can check. Clones are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate(Arc<str>);

impl Certificate {
    /// It is the [model as it is checked](Model::as_checked) with the invariants' own registers, and with the
    /// invariants as a part of its one property.
    pub(crate) fn new(problem: &Problem, proved: &[usize], invariants: &[Invariant]) -> Result<Certificate, String> {
        let (mut circuit, age) = delayed(problem, proved);
        let install = |invariant: &Invariant| invariant.sharing_age(age.as_ref()).install(&mut circuit);
        let parts: Vec<Term> = invariants.iter().flat_map(install).collect();
        let broken: Vec<Term> = parts.into_iter().map(|part| circuit.terms.not(part)).collect();
        let bad = circuit.terms.any(circuit.properties.iter().map(|property| property.bad).chain(broken));
        circuit.properties = vec![Label::default().on(bad)];
        let format = problem.model.format;
        format.write_circuit(&fitted_to(format, circuit)).map(|text| Certificate(text.into()))
    }

    /// Its text: BTOR2 for a BTOR2 model, and ASCII AIGER for an AIGER one.
    pub fn text(&self) -> &str {
        &self.0
    }

    /// The same circuit as binary AIGER, if it is in AIGER.
    pub fn to_binary_aiger(&self) -> Option<Vec<u8>> {
        Certificate::binary_aiger_of(&self.0)
    }

    /// The same from a certificate's text.
    #[doc(hidden)]
    pub fn binary_aiger_of(text: &str) -> Option<Vec<u8>> {
        aiger::to_binary(text)
    }

    /// Checks the certificate in a file's contents, which errors call `name`. A well-formed one that does not show the
    /// model safe is an [`Error::Certificate`], as is any for a model with no safety property. No certificate covers
    /// justice properties. After a check with resets or a first frame, give the
    /// [model as it was checked](Model::as_checked).
    pub fn verify(model: &Model, name: &str, certificate: &[u8]) -> Result<(), Error> {
        Certificate::verify_until(model, name, certificate, &Interrupt::new())
    }

    /// The same, but it ends in an error once the flag is raised.
    #[doc(hidden)]
    pub fn verify_until(model: &Model, name: &str, certificate: &[u8], interrupt: &Interrupt) -> Result<(), Error> {
        let (circuit, links) = certificate::read(certificate).map_err(|error| Error::input(name, error))?;
        if model.system.properties.is_empty() {
            let cause = "the model has no safety property, and a certificate covers no justice property";
            return Err(Error::Certificate(format!("{name} shows nothing: {cause}")));
        }
        match checks::first_failure(&model.system, &circuit, &links, interrupt).map_err(Error::halt)? {
            Some(cause) => Err(Error::Certificate(format!("{name} is invalid: {cause}"))),
            None => Ok(()),
        }
    }

    /// Reads it back, and checks it for the model's properties with these indices.
    pub(crate) fn self_check(&self, problem: &Problem, proved: &[usize], budget: &Interrupt) -> Result<(), Halt> {
        let fault = |cause: &str| Halt::Fault(format!("self-check: a certificate is invalid: {cause}"));
        let (circuit, links) = certificate::read(self.0.as_bytes()).map_err(|error| fault(&error.cause))?;
        let system = fitted_to(problem.model.format, delayed(problem, proved).0);
        checks::first_failure(&system, &circuit, &links, budget)?.map_or(Ok(()), |cause| Err(fault(&cause)))
    }
}

/// The model with only the properties at these indices, which count from the first frame on.
fn delayed(problem: &Problem, proved: &[usize]) -> (System, Option<Age>) {
    let model = &*problem.model.system;
    let properties = proved.iter().map(|&index| model.properties[index].clone()).collect();
    let mut system = System { properties, ..model.clone() };
    let age = Age::delay_properties(&mut system, problem.options.first_frame);
    (system, age)
}

fn fitted_to(format: Format, mut system: System) -> System {
    if format == Format::Aiger {
        single_bits::split_words(&mut system);
    }
    system
}
