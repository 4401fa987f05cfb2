//! The plan hands work to the scheduler as jobs come free: a group, a strategy and a preset for each worker.
//!
//! A group *opens* with the bounded check and induction alone. That settles most suites that were written for
//! induction, and most small groups. Whatever is left open is then narrowed to its own cone, and gets every strategy.
//!
//! Only a few groups have workers at a time. One that takes long makes way for the others, and comes back later for
//! longer. The plan looks only at counted work, so with one job a run repeats exactly.

mod grouping;
mod posts;
mod presets;
mod team;

pub(crate) use posts::validate;

use crate::error::Error;
use crate::knowledge::{Group, GroupId, Knowledge, Pace};
use crate::options::Question;
use crate::problem::{Constraints, Problem, Scope};
use crate::strategies::{Role, Strategy};
use posts::Post;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use team::{Phase, Team};
use wordbmc_engine::Engine;
use wordbmc_runtime::scheduler::{self, Roster};

/// So many groups may have workers at once, or as many as there are jobs.
const TEAMS: usize = 8;
/// An opening may take this many times its work until induction has a first answer.
const PATIENCE: u64 = 10;
/// A group that comes back gets this many times the work that it has had.
const GROWTH: u64 = 4;

pub(crate) struct Plan {
    problem: Arc<Problem>,
    posts: Vec<Post>,
    jobs: usize,
    teams: Vec<Team>,
    waiting: VecDeque<GroupId>,
    /// By the name of a strategy that serves the report: its workers.
    services: BTreeMap<&'static str, Team>,
}

type Workers = Roster<Knowledge>;

impl Plan {
    /// A plan for the runs with a bound, or for those with none.
    pub fn new(problem: &Arc<Problem>, strategies: &'static [Strategy], is_unbounded: bool) -> Result<Plan, Error> {
        let posts = posts::posts(strategies, &problem.options, is_unbounded)?;
        let (teams, waiting, services) = Default::default();
        Ok(Plan { problem: problem.clone(), posts, jobs: problem.options.job_count(), teams, waiting, services })
    }

    pub fn first_groups(&self, is_unbounded: bool) -> Vec<Scope> {
        grouping::first_groups(&self.problem, is_unbounded)
    }

    fn most_teams(&self) -> usize {
        TEAMS.max(self.jobs)
    }

    /// Under a bound a few finished teams are kept, so that a higher bound can go on with their solvers.
    fn close_finished(&mut self, known: &mut Knowledge, roster: &mut Workers) {
        if known.is_unbounded || known.groups().nth(self.most_teams()).is_some() {
            let finished: Vec<Team> = self.teams.extract_if(.., |team| known.group(team.group).is_finished()).collect();
            finished.into_iter().for_each(|team| _ = team.dismiss(known, roster));
        }
    }

    /// Queues the unfinished groups that have no team: at the start, and when a higher bound has given them work.
    fn fill_queue(&mut self, known: &Knowledge) {
        while self.waiting.pop_front_if(|group| !known.unfinished.contains(group)).is_some() {}
        if self.waiting.is_empty() {
            let has_no_team = |&group: &GroupId| self.teams.iter().all(|team| team.group != group);
            self.waiting.extend(known.unfinished.iter().copied().filter(has_no_team));
        }
    }

    /// Whether a group is to have only its first workers.
    fn wants_opening(&self, group: &Group, known: &Knowledge) -> bool {
        let options = &self.problem.options;
        let is_for_induction =
            known.is_unbounded && options.question == Question::Safety && options.allows("induction");
        let is_suite = is_for_induction && group.is_suite(&options.tuning);
        let has_answer = group.depth > 1 || !group.products.blockers.is_empty();
        let work = options.tuning.opening_work * if is_suite && !has_answer { PATIENCE } else { 1 };
        (is_suite || !self.waiting.is_empty()) && group.work < work
    }

    /// Starts the workers that a team should have by now.
    fn staff(&self, team: &mut Team, known: &mut Knowledge, roster: &mut Workers) {
        let jobs = self.jobs / known.unfinished.len().max(1);
        let Group { has_failure, is_only_for_induction, .. } = *known.group(team.group);
        let mut last_strategy = None;
        for (number, post) in self.posts.iter().enumerate() {
            if !known.can_afford(post.need(0)) {
                continue;
            }
            let is_first_engine = last_strategy.replace(post.strategy.name) != Some(post.strategy.name);
            let count = match (post.strategy.role, team.phase) {
                (Role::Serves(_), _) => 0,
                _ if is_only_for_induction => usize::from(post.pace == Pace::Step && is_first_engine),
                (_, Phase::Full) => post.workers(jobs),
                (Role::Recalls, Phase::Opening) => 1,
                _ if known.group(team.group).favourites.earlier_work(post.strategy.name, post.engine).is_some() => 1,
                (Role::Checks, Phase::Opening) => usize::from(is_first_engine),
                // Where one property fails, many more may.
                (Role::Hunts, Phase::Opening) if post.engine == Engine::Mcsat => usize::from(has_failure),
                (_, Phase::Opening) => 0,
            };
            team.fill(number, post, (count, post.pace), known, roster);
            if known.is_unbounded && team.phase == Phase::Full && count > 0 {
                let tuning = &self.problem.options.tuning;
                let due = presets::due(post.strategy, known.group(team.group).work, tuning);
                let pace = Pace::Fading { share: tuning.preset_share, patience: tuning.preset_patience };
                team.fill(number, post, (due, pace), known, roster);
            }
        }
    }

    /// Moves a team on, or puts other groups in the place of its own. Those are the next to start.
    fn advance(&mut self, mut team: Team, known: &mut Knowledge, roster: &mut Workers) {
        if known.group(team.group).is_finished() {
            return self.teams.push(team);
        }
        if !(team.is_busy(roster) && self.wants_opening(known.group(team.group), known)) {
            team.phase = Phase::Full;
        }
        if let Some(scopes) = successors(&self.problem, &mut team, known) {
            let old = team.group;
            let stays = has_more_hypotheses(old, &scopes, known) && team.keep_only_step(known, roster);
            if stays {
                known.keep_for_induction(old);
            }
            known.add_successors(old, scopes).into_iter().rev().for_each(|group| self.waiting.push_front(group));
            if !stays {
                team.dismiss(known, roster);
                return known.remove_group(old);
            }
        }
        self.staff(&mut team, known, roster);
        self.teams.push(team);
    }

    /// Whether another group may start: if a job is free, or if all teams have had their due. One of those makes way
    /// if they are too many.
    fn make_room(&mut self, known: &mut Knowledge, roster: &mut Workers) -> bool {
        let busy = || self.teams.iter().enumerate().filter(|(_, team)| team.is_busy(roster));
        if roster.busy() >= self.jobs && busy().any(|(_, team)| known.group(team.group).work < team.due_at) {
            return false;
        }
        if busy().count() >= self.most_teams()
            && let Some((place, _)) = busy().max_by_key(|(_, team)| known.group(team.group).work)
        {
            self.waiting.push_back(self.teams.remove(place).dismiss(known, roster));
        }
        true
    }

    fn open(&mut self, id: GroupId, known: &mut Knowledge, roster: &mut Workers) {
        let group = known.group(id);
        let due_at = self.problem.options.tuning.group_work.max(GROWTH * group.work);
        let mut team = Team::new(&self.problem, id, self.posts.len(), due_at);
        if self.wants_opening(group, known) {
            self.staff(&mut team, known, roster);
        }
        self.advance(team, known, roster);
    }

    /// Starts each strategy that serves the report once it is wanted, in a group of its own.
    fn serve(&mut self, known: &mut Knowledge, roster: &mut Workers) {
        for strategy in self.posts.iter().map(|post| post.strategy) {
            let Role::Serves(wanted_for) = strategy.role else { continue };
            let is_free = self.services.get(strategy.name).is_none_or(|team| team.has_ended(known));
            let Some(positions) = is_free.then(|| wanted_for(known)).flatten() else { continue };
            let group = known.add_group(self.problem.constrained_scope(positions));
            let mut team = Team::new(&self.problem, group, self.posts.len(), u64::MAX);
            for (number, post) in self.posts.iter().enumerate().filter(|(_, post)| post.strategy.name == strategy.name)
            {
                team.fill(number, post, (1, post.pace), known, roster);
            }
            if let Some(old) = self.services.insert(strategy.name, team) {
                known.remove_group(old.group);
            }
        }
    }
}

impl scheduler::Plan<Knowledge> for Plan {
    fn review(&mut self, known: &mut Knowledge, roster: &mut Workers) {
        self.close_finished(known, roster);
        self.fill_queue(known);
        for team in std::mem::take(&mut self.teams) {
            self.advance(team, known, roster);
        }
        while !self.waiting.is_empty() && self.make_room(known, roster) {
            if let Some(group) = self.waiting.pop_front().filter(|group| known.unfinished.contains(group)) {
                self.open(group, known, roster);
            }
        }
        self.serve(known, roster);
    }
}

/// The groups that should take the place of a team's: one with all constraints, or some with smaller cones.
fn successors(problem: &Problem, team: &mut Team, known: &Knowledge) -> Option<Vec<Scope>> {
    let group = known.group(team.group);
    if group.is_only_for_induction {
        return None;
    } else if group.scope.constraints == Constraints::Related
        && (group.has_incomplete_failure || known.dead_end().is_some())
    {
        let scope = problem.constrained_scope(group.scope.positions.clone());
        return Some(vec![Scope { constraints: Constraints::Restored, ..scope }]);
    }
    let is_due = known.is_unbounded && team.phase == Phase::Full && group.work >= team.next_narrowing;
    if !is_due || !group.has_settled_some() || group.scope.constraints == Constraints::Restored {
        return None;
    }
    team.next_narrowing = 2 * group.work + 1;
    grouping::narrowed(problem, &group.scope, &known.properties, group.open_positions())
}

/// Whether a group has proved properties that its successors lack. Induction may need those, though they slow all else.
fn has_more_hypotheses(old: GroupId, successors: &[Scope], known: &Knowledge) -> bool {
    let kept: FxHashSet<usize> = successors.iter().flat_map(|scope| scope.positions.iter().copied()).collect();
    let is_lost = |position: &usize| known.properties[*position].is_proved && !kept.contains(position);
    !known.has_suite(old) && known.group(old).scope.positions.iter().any(is_lost)
}
