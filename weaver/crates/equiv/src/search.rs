//! Playing clients against both programs until one of them shows a difference.

use super::behaviour::{Behaviour, differ, diverge, is_one_sided};
use super::client::Client;
use super::inputs::Inputs;
use super::print::Printer;
use super::reach::Reach;
use super::{Explored, Search, account, generate, shrink, sweep};
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use weave_base::Error;
use weave_base::diagnostic::Diagnostic;
use weave_base::machine::Machine;
use weave_base::source::Sources;
use weave_ml::tinyaspect::{Appendix, Subject, Surface};
use weave_runtime::{Io, Stack};

/// The steps that a program's own declarations may take.
const FUEL_TO_START: u64 = 5_000_000;
/// The steps that a client may take beyond those: the least, doubled up to this many times.
const LEAST_FUEL: u64 = 5_000;
const DOUBLINGS: u32 = 8;
/// The sweep's clients make the plainest witnesses, so this many come before any random one.
const HEAD_START: usize = 100;
/// Long loops make the slowest, so they start late. Then there is one in this many rounds.
const FIRST_LONG_LOOP: usize = 1_000;
const LONG_LOOP_SPACING: usize = 25;
const MOST_MOVES: usize = 24;
const MOST_SHRINKS: usize = 20_000;
/// Each of these may use up all its fuel.
const MOST_SHRINKS_OF_A_STALL: usize = 24;

pub struct Arena<'a> {
    pub sources: &'a Sources,
    pub module: &'a str,
    pub subjects: [Subject<'a>; 2],
    pub surface: Surface,
    pub taken: HashSet<String>,
    pub stack: Stack,
    /// What each run may spend, which is that of the last when the search ends.
    pub fuel: u64,
}

/// What the search is doing when it asks whether to go on.
#[derive(Clone, Copy, Debug)]
pub enum Progress {
    /// It has tried this many clients.
    Searching(usize),
    /// It has found a difference, and is making its witness smaller.
    Shrinking,
}

impl Arena<'_> {
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.module, &self.taken)
    }

    /// Also gives the most fuel that either run took. Fails with the mistake in a client that has one.
    fn play(&mut self, client: &str, input: &[i64]) -> Result<([Behaviour; 2], u64), Diagnostic> {
        let client = &Appendix::parse(client)?;
        let input = input_text(input);
        let mut spent = 0;
        let [a, b] = self.subjects.each_mut().map(|subject| {
            let mut output = Vec::new();
            let io = Io::new(input.as_bytes(), &mut output);
            let mut machine = Machine {
                io,
                stack: self.stack,
                sources: self.sources,
                trace: None,
                fuel: self.fuel,
                backtrace: Default::default(),
                command: None,
            };
            let outcome =
                subject.run(client, &mut machine).map(|outcome| machine.io.finish(outcome));
            spent = spent.max(self.fuel - machine.fuel);
            drop(machine);
            outcome.map(|outcome| Behaviour::new(output, outcome))
        });
        Ok(([a?, b?], spent))
    }

    fn tells_apart(&mut self, client: &Client) -> bool {
        let text = self.printer().client(client);
        self.play(&text, &client.input).is_ok_and(|(behaviours, _)| differ(&behaviours))
    }

    /// Gives a client that tells the programs apart, or else what was explored.
    pub fn search(
        &mut self,
        search: Search,
        go_on: &mut impl FnMut(Progress) -> bool,
    ) -> Result<Result<Client, Explored>, Error> {
        let inputs = Inputs::of(self.sources);
        let reach = Reach::of_module(&self.surface);
        let mut explored = Explored::new(&reach, search.seed);
        let bug = |mistake: Diagnostic| {
            Error::Bug(format!("a client that `equiv` wrote is wrong: {}", mistake.message()))
        };

        let mut rng = fastrand::Rng::with_seed(search.seed);
        let idle = Client { steps: Vec::new(), input: sweep::input(&inputs) };
        self.fuel = FUEL_TO_START;
        let (start, fuel_to_start) = self.play("", &idle.input).map_err(bug)?;
        if differ(&start) {
            return Ok(Ok(idle));
        }
        let decided = start.iter().all(Behaviour::is_decided);
        let [first, _] = start;
        if let Some(error) = first.error.filter(|_| decided) {
            explored.failure = Some(error);
        }
        if !decided || explored.failure.is_some() {
            return Ok(Err(explored));
        }

        let mut sweep = sweep::clients(&reach, &inputs);
        let mut long_loops = sweep::long_loops(&reach, &inputs);
        let mut seen = HashSet::new();
        for round in 0..search.budget {
            if round > 0 && !go_on(Progress::Searching(round)) {
                explored.is_cut_short = true;
                break;
            }
            let is_time_to_loop = round >= FIRST_LONG_LOOP && round % LONG_LOOP_SPACING == 0;
            let long_loop = is_time_to_loop.then(|| long_loops.next()).flatten();
            // Runs have the most fuel until one uses it up. Then each doubling is half as frequent
            // as the one below it, so that endless loops cost little and long ones still end.
            let doublings = if long_loop.is_some() {
                DOUBLINGS
            } else {
                explored.undecided.trailing_zeros().min(DOUBLINGS)
            };
            let mut client = long_loop
                .or_else(|| (round < HEAD_START || round % 2 == 0).then(|| sweep.next())?)
                .unwrap_or_else(|| {
                    let most = rng.usize(2..=MOST_MOVES.min(2 + round / 25));
                    let moves = rng.usize(1..=most);
                    generate::client(&reach, &inputs, &mut rng, moves)
                });
            let text = self.printer().client(&client);
            if !seen
                .insert(BuildHasherDefault::<DefaultHasher>::new().hash_one((&text, &client.input)))
            {
                continue;
            }
            self.fuel = fuel_to_start + (LEAST_FUEL << doublings);
            let (behaviours, _) = self.play(&text, &client.input).map_err(bug)?;
            if differ(&behaviours) {
                return Ok(Ok(client));
            }
            if diverge(&behaviours) {
                // A run has not ended, but might without the client's last moves.
                while client.steps.pop().is_some() && go_on(Progress::Searching(round)) {
                    if self.tells_apart(&client) {
                        return Ok(Ok(client));
                    }
                }
            }
            if explored.stall.is_none() && is_one_sided(&behaviours) {
                explored.stall = Some(self.stall(client.clone(), &behaviours, go_on));
            }
            explored.count(&client, &behaviours);
        }
        Ok(Err(explored))
    }

    pub fn shrink(&mut self, client: Client, go_on: &mut impl FnMut(Progress) -> bool) -> Client {
        let mut tries = 0..MOST_SHRINKS;
        shrink::shrink(client, |smaller| {
            (tries.next().is_some() && go_on(Progress::Shrinking))
                .then(|| self.tells_apart(smaller))
        })
    }

    /// Tells of a client that ends with only one of the programs, once that is made smaller.
    fn stall(
        &mut self,
        client: Client,
        behaviours: &[Behaviour; 2],
        go_on: &mut impl FnMut(Progress) -> bool,
    ) -> String {
        let ends = behaviours.each_ref().map(Behaviour::is_decided);
        let mut tries = 0..MOST_SHRINKS_OF_A_STALL;
        let client = shrink::shrink(client, |smaller| {
            (tries.next().is_some() && go_on(Progress::Shrinking)).then(|| {
                let text = self.printer().client(smaller);
                self.play(&text, &smaller.input)
                    .is_ok_and(|(own, _)| own.each_ref().map(Behaviour::is_decided) == ends)
            })
        });
        account::stall(self, &client, ends)
    }

    /// Whether the client would see the programs agree, if the module were sealed.
    pub fn agree_if_sealed(&mut self, client: &Client) -> bool {
        let text = self.printer().with_seals(client, &self.surface);
        // Each call through a seal is a step more.
        self.fuel *= 2;
        self.play(&text, &client.input).is_ok_and(|(behaviours, _)| {
            behaviours.iter().all(Behaviour::is_decided) && !differ(&behaviours)
        })
    }
}

pub fn input_text(input: &[i64]) -> String {
    Vec::from_iter(input.iter().map(i64::to_string)).join(" ")
}
