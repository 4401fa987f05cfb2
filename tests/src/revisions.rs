//! Checks a chain of revisions with one cache, whose entries are damaged now and then.

use crate::case::{Case, Question};
use crate::edits::{self, Edit};
use crate::generate::Shape;
use crate::netlist::Netlist;
use crate::tally::Tally;
use crate::{calls, settings, verdicts};
use fastrand::Rng;
use std::fs;
use std::path::{Path, PathBuf};
use wordbmc::{Model, Options, PropertyReport, Report, Status};

const REVISIONS: usize = 5;
/// The bytes of an entry before its body: a line with the format, and the checksum.
const HEADING: usize = "wordbmc cache 1\n".len();
const SEAL: usize = HEADING + blake3::OUT_LEN;

struct Chain<'a> {
    folder: &'a Path,
    /// The settings of the runs that repeat, as those of a script do.
    options: Options,
    has_bound: bool,
    /// An entry has been altered and sealed again. Only a run that trusts nothing is safe from that.
    is_forged: bool,
    history: Vec<String>,
}

pub fn examine(first: &Case, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.all = rng.u8(..4) > 0 || first.question == Question::Cover;
    options.prove = rng.bool();
    options.shortest = true;
    options.certificate = rng.u8(..3) == 0;
    options.allow_dead_ends = rng.bool();
    options.jobs = Some(rng.usize(1..=2));
    settings::small_groups(&mut options, rng);
    let mut chain =
        Chain { folder: folder.path(), options, has_bound: rng.bool(), is_forged: false, history: Vec::new() };
    let (mut net, mut from) = (first.net.clone(), first.first_frame);
    for _ in 0..REVISIONS {
        let bound = rng.usize(first.bound.saturating_sub(2)..=first.bound);
        let Some(case) = Case::asking(&net, first.shape, first.question, from, bound) else { break };
        let outcome = chain.run(&case, rng, tally);
        outcome.map_err(|cause| format!("{cause}; after {:?}, on\n{}", chain.history, first.shape.text(&net)))?;
        chain.damage(rng, tally);
        if first.question != Question::Liveness && first.shape.has_state() && rng.u8(..8) == 0 {
            from = rng.usize(..4);
            chain.note("another first frame".into(), tally);
        } else {
            net = chain.revised(net, first.shape, rng, tally);
        }
    }
    Ok(())
}

impl Chain<'_> {
    fn note(&mut self, event: String, tally: &mut Tally) {
        tally.count(format!("chains with {event}"));
        self.history.push(event);
    }

    fn revised(&mut self, mut net: Netlist, shape: Shape, rng: &mut Rng, tally: &mut Tally) -> Netlist {
        let edit = rng.choice(Edit::ALL).filter(|&edit| edit != Edit::Reset || shape.has_state());
        if let Some((edit, edited)) = edit.and_then(|edit| Some((edit, edit.apply(&net, shape == Shape::Gates, rng)?)))
        {
            self.note(format!("another {edit:?}"), tally);
            net = edited;
        }
        if rng.u8(..4) == 0 { edits::disguised(&net, rng) } else { net }
    }

    fn run(&mut self, case: &Case, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
        if rng.bool() {
            self.history.push("random calls".into());
            let with_cache = |options: &mut Options| {
                self.use_cache(options);
                (options.tuning.lesson_work, options.tuning.rehearsed_effort) = (1, 0);
            };
            return calls::examine_with(case, with_cache, rng, tally);
        }
        self.history.push(format!("a run to {:?}", self.has_bound.then_some(case.bound)));
        let with_cache = self.check(case, true)?;
        let without = self.check(case, false)?;
        calls::count(&with_cache, case.question, tally);
        let keeps_proofs = !self.options.certificate || with_cache.certificate.is_some();
        let [with_cache, without] = [&with_cache, &without].map(verdicts::comparable);
        if with_cache != without {
            return Err(format!("the cache gives {with_cache:?} and not {without:?}"));
        }
        if self.is_forged { Ok(()) } else { self.check_in_disguise(case, keeps_proofs, rng) }
    }

    /// The same design must keep every verdict, unless its proofs have to be found again for a certificate.
    fn check_in_disguise(&self, case: &Case, keeps_proofs: bool, rng: &mut Rng) -> Result<(), String> {
        let net = edits::disguised(case.net, rng);
        let again = Case::asking(&net, case.shape, case.question, case.first_frame, case.bound).ok_or("no verdict")?;
        let report = self.check(&again, true)?;
        let is_found_again = |property: &&PropertyReport| !property.cached && property.status != Status::Unknown;
        match report.properties.iter().find(is_found_again).filter(|_| self.options.all && keeps_proofs) {
            Some(property) => {
                Err(format!("the verdict of {} is not kept in\n{}", property.index, case.shape.text(&net)))
            }
            None => Ok(()),
        }
    }

    fn use_cache(&self, options: &mut Options) {
        options.cache = Some(self.folder.into());
        options.solver.self_check |= self.is_forged;
    }

    fn check(&self, case: &Case, has_cache: bool) -> Result<Report, String> {
        let model =
            Model::from_bytes("case", case.shape.text(case.net).as_bytes()).map_err(|error| error.to_string())?;
        let mut options = self.options.clone();
        options.first_frame = case.first_frame;
        options.resets.extend(case.reset());
        if has_cache {
            self.use_cache(&mut options);
        }
        let report = case.run(&model, options.clone(), self.has_bound.then_some(case.bound));
        let report = report.map_err(|error| error.to_string())?;
        let judged = verdicts::compare(&report, &options, &case.truth)
            .and_then(|()| verdicts::compare_dead_end(&report, &options, case.net, &case.truth))
            .and_then(|()| verdicts::verify_evidence(&model, &options, &report));
        judged.map_err(|cause| format!("{cause}; {:?}, {}", case.question, settings::describe(&options)))?;
        Ok(report)
    }

    fn damage(&mut self, rng: &mut Rng, tally: &mut Tally) {
        let mut entries: Vec<PathBuf> = fs::read_dir(self.folder).unwrap().map(|file| file.unwrap().path()).collect();
        entries.sort();
        let Some([one, other]) = rng.choice(&entries).zip(rng.choice(&entries)).map(<[_; 2]>::from) else { return };
        let mut bytes = fs::read(one).unwrap();
        if bytes.len() <= SEAL {
            return;
        }
        let event = match rng.u8(..12) {
            0 => {
                bytes.truncate(rng.usize(..bytes.len()));
                "an entry cut short"
            }
            1 => {
                fs::write(other, std::mem::replace(&mut bytes, fs::read(other).unwrap())).unwrap();
                "entries swapped"
            }
            2 => {
                alter(&mut bytes, rng);
                "an entry altered"
            }
            3 => {
                alter(&mut bytes[SEAL..], rng);
                let checksum = blake3::hash(&bytes[SEAL..]);
                bytes[HEADING..SEAL].copy_from_slice(checksum.as_bytes());
                self.is_forged = true;
                "an entry forged"
            }
            _ => return,
        };
        fs::write(one, bytes).unwrap();
        self.note(event.into(), tally);
    }
}

/// Most of an entry is hashes, and what it claims comes last.
fn alter(bytes: &mut [u8], rng: &mut Rng) {
    let from_end = rng.usize(..bytes.len()) >> rng.u32(..4);
    bytes[bytes.len() - 1 - from_end] ^= rng.u8(1..8);
}
