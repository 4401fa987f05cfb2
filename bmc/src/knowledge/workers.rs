//! What is known of the workers, and which of them a run can do without.

use super::shares::{Account, Pace};
use super::{DesignSlot, GroupId, Knowledge, SolverKind};
use wordbmc_engine::{Engine, Stats};

/// How far a run can do without a worker, at the memory limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// It only makes the run faster.
    Helps,
    /// The workers of this engine can go if those of the other stay.
    OneEngine(Engine),
    Always,
}

/// What a worker tells of its solvers with each report.
#[derive(Clone, Copy, Default)]
pub(crate) struct Readings {
    pub stats: Stats,
    /// A rough measure of their memory.
    pub size: usize,
    pub solver: SolverKind,
}

impl Readings {
    pub fn on_bits(size: usize) -> Readings {
        Readings { size, ..Readings::default() }
    }
}

pub(crate) struct Record {
    pub group: GroupId,
    pub strategy: &'static str,
    pub engine: Engine,
    need: Need,
    pub(super) readings: Readings,
    pub(super) account: Account,
}

impl Record {
    pub fn new(group: GroupId, strategy: &'static str, engine: Engine, need: Need, pace: Pace) -> Record {
        Record { group, strategy, engine, need, readings: Readings::default(), account: Account::new(pace) }
    }

    pub fn pace(&self) -> Pace {
        self.account.pace
    }

    pub(super) fn is_replica_of(&self, other: &Record) -> bool {
        (self.group, self.engine, self.strategy) == (other.group, other.engine, other.strategy)
    }
}

impl Knowledge {
    pub fn stats(&self) -> Stats {
        let mut stats = self.earlier_stats;
        self.workers.values().for_each(|worker| stats.absorb(&worker.readings.stats));
        stats
    }

    /// Keeps only the counters of a worker that has ended or is dismissed.
    pub fn forget_worker(&mut self, number: usize) {
        let Some(record) = self.workers.remove(&number) else { return };
        self.earlier_stats.absorb(&record.readings.stats);
        let designs = &mut self.group_mut(record.group).products.designs;
        designs.retain(|_, slot| !matches!(slot, DesignSlot::Claimed(maker) if *maker == number));
    }

    /// Whether the memory limit has not ruled such a worker out.
    pub fn can_afford(&self, need: Need) -> bool {
        !self.given_up.contains(&need)
    }

    /// Gives up the workers that only help, or else those of the larger of two engines. Returns their numbers.
    pub fn give_up_workers(&mut self) -> Vec<usize> {
        let those = |need: Need| self.workers.iter().filter(move |(_, worker)| worker.need == need);
        let has = |&need: &Need| those(need).next().is_some();
        let size = |&need: &Need| those(need).map(|(_, worker)| worker.readings.size).sum::<usize>();
        let engines = [Engine::Mcsat, Engine::Bitblast].map(Need::OneEngine);
        let larger_engine = engines.into_iter().max_by_key(size).filter(|_| engines.iter().all(has));
        let Some(need) = Some(Need::Helps).filter(has).or(larger_engine) else { return Vec::new() };
        let numbers: Vec<usize> = those(need).map(|(&number, _)| number).collect();
        numbers.iter().for_each(|&number| self.forget_worker(number));
        self.given_up.push(need);
        numbers
    }
}
