//! Checks one case whole and again in shards, with other groups and jobs. The verdicts must be the same.

use crate::case::{Case, Question};
use crate::settings;
use crate::tally::Tally;
use crate::verdicts;
use fastrand::Rng;
use wordbmc::{Error, Model, Options, Report, Shard};

pub fn examine(case: &Case, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    let model = Model::from_bytes("case", case.shape.text(case.net).as_bytes()).map_err(|error| error.to_string())?;
    let bound = rng.bool().then_some(case.bound);
    let mut options = Options::default();
    options.all = rng.bool() || case.question == Question::Cover;
    options.prove = rng.bool();
    options.shortest = true;
    options.allow_dead_ends = rng.bool();
    options.first_frame = case.first_frame;
    options.resets.extend(case.reset());
    let count = rng.usize(1..=5);
    let mut run = |shard: Option<Shard>| {
        let mut options = options.clone();
        options.shard = shard;
        options.jobs = Some(rng.usize(1..=4));
        settings::small_groups(&mut options, rng);
        case.run(&model, options, bound)
    };
    let whole = run(None).map_err(|error| error.to_string())?;
    let shards: Result<Vec<Report>, Error> = (1..=count).map(|number| run(Some(Shard::new(number, count)?))).collect();
    let merged = shards.and_then(Report::merge).map_err(|error| error.to_string())?;
    verdicts::compare(&merged, &options, &case.truth)?;
    verdicts::verify_evidence(&model, &options, &merged)?;
    tally.count("merges of shards");
    let [whole, merged] = [&whole, &merged].map(verdicts::comparable);
    let asked = || format!("{:?} to {bound:?}, {}", case.question, settings::describe(&options));
    if whole == merged { Ok(()) } else { Err(format!("{count} shards give {merged:?} and not {whole:?}; {}", asked())) }
}
