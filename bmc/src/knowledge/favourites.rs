//! The strategies that have won on a group's open properties in an earlier run.

use super::{Credit, Property};
use wordbmc_engine::Engine;

const INDUCTION: &str = "induction";

/// One credit for each strategy and engine, with the most work that it took.
pub(crate) struct Favourites(Vec<Credit>);

impl Favourites {
    /// In a suite that induction has worked on, others win a few races by chance, and would only take its turns.
    pub(super) fn of<'a>(properties: impl Iterator<Item = &'a Property>, is_suite: bool) -> Favourites {
        let undecided = properties.filter(|property| !property.is_decided());
        let mut credits: Vec<Credit> = undecided.flat_map(|property| property.favourites.clone()).collect();
        if is_suite && credits.iter().any(|credit| credit.strategy == INDUCTION) {
            credits.retain(|credit| credit.strategy == INDUCTION);
        }
        credits.sort_by_key(|credit| (credit.strategy, credit.engine == Engine::Mcsat, std::cmp::Reverse(credit.work)));
        credits.dedup_by_key(|credit| (credit.strategy, credit.engine));
        Favourites(credits)
    }

    /// `None` for one that is no favourite.
    pub fn earlier_work(&self, strategy: &str, engine: Engine) -> Option<u64> {
        let own = self.0.iter().find(|credit| (credit.strategy, credit.engine) == (strategy, engine));
        own.map(|credit| credit.work)
    }
}
