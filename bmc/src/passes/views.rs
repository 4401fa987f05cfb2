//! The way back for an invariant, where one bit or one lane has stood for many.
//!
//! A *view* maps each path of the given system to one of the simpler system, as by looking at one bit of each word. So
//! the invariant holds in every view. The few registers that the pass has given another meaning get a copy for each
//! view, and links to those copies show that a failure is one in some view.

use super::reliance::Needs;
use crate::invariant::Invariant;
use rustc_hash::FxHashMap;
use wordbmc_frontends::{State, System};
use wordbmc_terms::{Op, Term, TermMap};

/// All views together may have so many terms.
const MAX_TERMS: usize = 1 << 22;

/// A register of one bit that hands on what the pass has changed, with the occurrences of that which it relies on.
pub(super) type Relay = (Term, Needs);

pub(super) trait View {
    /// The registers of the simpler system that none of the given one stands for. The relays are among them.
    fn copied(&self) -> Vec<Term>;

    /// What a variable of the simpler system is in the given one. With an index it is asked for a cell of a memory, and
    /// need not answer if it has the whole of that.
    fn image(&self, lifted: &mut Invariant, variable: Term, index: Option<Term>) -> Option<Term>;
}

/// A relay that may rely on one occurrence has that value in some view, and one that relies on none has it in all.
pub(super) fn lift(
    edited: &System,
    invariant: &mut Invariant,
    views: &[impl View],
    relays: &[Relay],
) -> Result<(), String> {
    if invariant.leans_on_others {
        return Err("let one lane or bit stand for many, and the proof leans on another".into());
    }
    let mut lifted = Invariant::default();
    let mut copies = Vec::new();
    for view in views {
        copies.push(add_view(&mut lifted, invariant.clone(), view, edited)?);
        if lifted.terms.len() > MAX_TERMS {
            return Err("let one lane or bit stand for so many that a proof of each is too large".into());
        }
    }
    for &(relay, needs) in relays {
        let own = lifted.quote(&edited.terms, relay);
        for (value, need) in [false, true].into_iter().zip(needs).filter(|&(_, need)| need <= 1) {
            let terms = &mut lifted.terms;
            let in_views: Vec<Term> = copies.iter().map(|copies| terms.signed(copies[&relay], value)).collect();
            let follows = if need == 0 { terms.all(in_views) } else { terms.any(in_views) };
            let has_value = terms.signed(own, value);
            lifted.parts.push(terms.implies(has_value, follows));
        }
    }
    *invariant = lifted;
    Ok(())
}

/// Gives the copy of each register that is copied.
fn add_view(
    lifted: &mut Invariant,
    mut own: Invariant,
    view: &impl View,
    edited: &System,
) -> Result<FxHashMap<Term, Term>, String> {
    let mut adopted = FxHashMap::default();
    for register in view.copied() {
        let state = &edited.states[edited.state_of(register).expect("only a state is copied")];
        state.next.ok_or("let one lane or bit stand for many, and a state has only an initial value")?;
        adopted.insert(own.adopt(&edited.terms, state), register);
    }
    let mut images = TermMap::default();
    own.age.zip(lifted.age).into_iter().for_each(|(own, shared)| images.insert(own, shared));
    let registers: Vec<&State> = own.history.iter().filter(|register| !images.contains(register.term)).collect();
    for register in &registers {
        images.insert(register.term, lifted.terms.fresh(&own.terms.sort(register.term)));
    }
    for term in own.cone() {
        if !images.contains(term)
            && let Some(image) = image_of(lifted, &own, term, view, &images)
        {
            images.insert(term, image);
        }
    }
    let image = |term| images.get(term).copied().ok_or("narrowed a memory, and the proof speaks of the whole of it");
    for &State { term, init, next, .. } in registers {
        // A copy that may start anywhere starts as its original does.
        let original = adopted.get(&term).map(|&original| lifted.quote(&edited.terms, original));
        let init = init.map(image).transpose()?.or(original);
        lifted.history.push(State { term: images[term], name: None, init, next: next.map(image).transpose()? });
    }
    lifted.age = own.age.map(|age| images[age]);
    for &part in &own.parts {
        lifted.parts.push(image(part)?);
    }
    Ok(adopted.into_iter().map(|(term, original)| (original, images[term])).collect())
}

/// `None` for a memory that the view has only cell by cell, and for what is made of that.
fn image_of(
    lifted: &mut Invariant,
    own: &Invariant,
    term: Term,
    view: &impl View,
    images: &TermMap<Term>,
) -> Option<Term> {
    if let Some(variable) = own.name_of(term) {
        return view.image(lifted, variable, None);
    } else if let Some([memory, index, _]) = own.terms.as_op(term, Op::Read).filter(|read| !images.contains(read[0])) {
        return view.image(lifted, own.name_of(memory)?, Some(*images.get(index)?));
    }
    let has_operands = own.terms.args(term).iter().all(|&operand| images.contains(operand));
    has_operands.then(|| lifted.terms.copy_node(&own.terms, term, |operand| images[operand]))
}
