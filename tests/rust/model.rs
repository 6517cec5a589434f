//! Promises in a vector, and a stand-in for the Java that carries out verdicts. Under loom every
//! field that Java does not read or write in a race is a checked cell, so an access that no lock or
//! publication orders fails.

#[cfg(loom)]
use loom::{
    cell::Cell,
    sync::Mutex,
    sync::atomic,
    thread::{ThreadId, current, yield_now},
};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
#[cfg(not(loom))]
use std::{
    cell::Cell,
    sync::Mutex,
    sync::atomic,
    thread::{ThreadId, current, yield_now},
};

use ironvow::promise::{
    self, Action, Heap, Input, Int, Link, Move, Operator, Outcome, Place, Plan, Report, Room,
    Sibling, State, Target, Venue, Verdict,
};

/// A promise's index, or any other number as a value or a failure.
pub type Id = usize;

pub const NO_SUCH_ELEMENT: Id = 9001;
pub const ALREADY_RESOLVED: Id = 9002;
pub const VALUES: Id = 9003;
pub const FAILURES: Id = 9004;
pub const TIMED_OUT: Id = 9005;

pub const INLINE: i32 = (Venue::Inline as i32) << State::VENUE_SHIFT;

/// What a stage's callback does, whichever way it is called. `Err` throws.
pub type Callback = Result<Option<Id>, Id>;

struct Node {
    birth: State,
    state: atomic::AtomicU16,
    /// One more than the `Id`, or zero. Java's plain fields promise no order, so these are relaxed.
    links: [atomic::AtomicUsize; 6],
    result: atomic::AtomicUsize,
    /// Read without the lock by Java, and by the count of a run.
    plan: atomic::AtomicI32,
    open: Cell<i32>,
    target: Option<Id>,
    is_all: bool,
    callback: Cell<Callback>,
    type_matches: bool,
}

pub struct Model {
    nodes: Vec<Node>,
    /// Each holds its latest holder.
    locks: [Mutex<Option<ThreadId>>; 2],
    /// Plans that were sent to an executor or a timer.
    pub queue: RefCell<VecDeque<(Id, Plan)>>,
    /// The stages whose callbacks were called, in order.
    pub calls: RefCell<Vec<Id>>,
    pub has_stack: bool,
    /// What Java would add to the snapshot of a subscriber's source.
    pub facts: std::cell::Cell<i32>,
    pub dice: std::cell::Cell<u32>,
    /// The stage that each promise would be given as its relay, as the vector cannot grow then.
    relays: RefCell<Vec<(Id, Id)>>,
}

impl Model {
    pub fn new() -> Self {
        Self {
            nodes: Vec::new(),
            locks: [Mutex::new(None), Mutex::new(None)],
            queue: RefCell::default(),
            calls: RefCell::default(),
            has_stack: true,
            facts: 0.into(),
            dice: 1.into(),
            relays: RefCell::default(),
        }
    }

    /// Adds a promise with these fixed bits of the state word.
    pub fn promise(&mut self, traits: i32) -> Id {
        self.stage(traits, 0, Ok(None), true)
    }

    pub fn stage(&mut self, traits: i32, op: i32, callback: Callback, type_matches: bool) -> Id {
        let id = self.nodes.len();
        self.nodes.push(Node {
            birth: State(traits | (id as i32 % 2) << State::STRIPE_SHIFT),
            state: atomic::AtomicU16::new(0),
            links: std::array::from_fn(|_| atomic::AtomicUsize::new(0)),
            result: atomic::AtomicUsize::new(0),
            plan: atomic::AtomicI32::new(op),
            open: Cell::new(0),
            target: None,
            is_all: false,
            callback: Cell::new(callback),
            type_matches,
        });
        id
    }

    pub fn listener(&mut self, operator: Operator) -> Id {
        self.stage(INLINE, operator as i32, Ok(None), true)
    }

    /// Adds a stage that settles `target`.
    pub fn link_to(&mut self, operator: Operator, target: Id) -> Id {
        let link = self.listener(operator);
        self.nodes[link].target = Some(target);
        link
    }

    pub fn word(&self, id: Id) -> State {
        State(self.nodes[id].birth.0 | i32::from(self.state(id)))
    }

    /// Lets `promise` be subscribed to once more after it has been collapsed.
    pub fn allow_relay(&mut self, promise: Id) {
        let relay = self.link_to(Operator::Relay, promise);
        self.relays.get_mut().push((promise, relay));
    }

    pub fn is_collapsed(&self, id: Id) -> bool {
        self.word(id).0 & State::COLLAPSED != 0
    }

    fn loop_result(&self, mut id: Id) -> Id {
        while self.word(id).0 & (State::COLLAPSED | State::OUTCOME) == State::COLLAPSED {
            id = self.link(id, Link::Source).unwrap();
        }
        id
    }

    fn relay(&self, promise: Id) {
        let spare = self
            .relays
            .borrow()
            .iter()
            .position(|spare| spare.0 == promise);
        let (_, relay) = self
            .relays
            .borrow_mut()
            .remove(spare.expect("a relay was allowed"));
        let _ = self.subscribe(
            self.loop_result(self.link(promise, Link::Source).unwrap()),
            relay,
        );
        self.set_int(promise, Int::Plan, Operator::Relay as i32 | Plan::NOT_LAST);
    }

    pub fn outcome(&self, id: Id) -> Option<Callback> {
        let result = self.loop_result(id);
        if result != id {
            let _ = self.offer(id, self.outcome(result)?);
        }
        Some(match self.word(id).outcome()? {
            Outcome::Value => Ok(self.result(id)),
            Outcome::Failure => Err(self.result(id).expect("a failure is never null")),
        })
    }

    pub fn subscribe(&self, source: Id, stage: Id) -> Verdict {
        let verdict = self.follow(source, stage, Plan(self.int(stage, Int::Plan)));
        match verdict.movement() {
            Move::Shallow | Move::Same => {}
            Move::Walk => self.walk(source, None),
            _ => drop(self.run(stage, verdict, None)),
        }
        verdict
    }

    pub fn offer(&self, id: Id, outcome: Callback) -> Verdict {
        let kind = outcome.map_or(Outcome::Failure, |_| Outcome::Value);
        let result = outcome.unwrap_or_else(Some);
        let (seen, has_result) = (self.word(id), result.is_some());
        let verdict = match self.input(id) {
            Some(input) => promise::offer_input(self, id, seen, kind, has_result, input),
            None => promise::offer(self, id, seen, kind, has_result),
        };
        if verdict != Move::Lost && verdict != Move::Shallow {
            self.set_result(id, result);
        }
        if verdict == Move::Walk {
            self.walk(id, verdict.plan());
        }
        verdict
    }

    /// Adds the promise of an `all` of this many inputs.
    pub fn all(&mut self, inputs: usize) -> Id {
        let all = self.promise(INLINE);
        self.nodes[all].is_all = true;
        self.set_int(all, Int::Open, inputs as i32 + 1);
        all
    }

    /// Ends the making of an `all`, whose other inputs have stages, and gathers if told to.
    pub fn count_settled(&self, all: Id, inputs: &[Id]) {
        let states = State(inputs.iter().fold(0, |union, &id| union | self.word(id).0));
        let verdict = promise::count_settled(self, self.target(all), inputs.len() as i32, states);
        let _ = match verdict.movement() {
            Move::Resolved => self.offer(all, Ok(Some(VALUES))),
            Move::Failed => self.offer(all, Err(FAILURES)),
            _ => verdict,
        };
    }

    /// Hands a plan back with its report.
    pub fn step(&self, stage: Id, plan: Plan, report: Report, sibling: Sibling) -> Verdict {
        let plan = Plan(plan.0 | (report as i32) << Plan::REPORT_SHIFT);
        let (seen, result) = (self.word(stage), self.latest_result(stage));
        match self.nodes[stage].target.map(|id| self.target(id)) {
            Some(to) => {
                let verdict =
                    promise::step_forwarder(self, stage, seen, plan, sibling, to, result.is_some());
                if verdict.0 & Verdict::STORE_OUTCOME != 0 {
                    self.set_result(to.promise, result);
                }
                Verdict(verdict.0 & !Verdict::STORE_OUTCOME)
            }
            None => match self.input(stage) {
                Some(input) => promise::step_input(self, stage, seen, plan, sibling, input),
                None => promise::step(self, stage, seen, plan, sibling),
            },
        }
    }

    fn input(&self, promise: Id) -> Option<Input<Id>> {
        let stage = self.link(promise, Link::First)?;
        let all = self.nodes[stage]
            .target
            .filter(|&all| self.nodes[all].is_all)?;
        Some(Input {
            stage,
            all: self.target(all),
        })
    }

    fn target(&self, promise: Id) -> Target<Id> {
        let seen = self.word(promise);
        Target { promise, seen }
    }

    pub fn withdraw(&self, source: Id, stage: Id) {
        while promise::withdraw(self, source, self.word(source), stage) == Move::Busy {
            yield_now();
        }
    }

    /// Runs what was sent to executors and timers, until there is no more.
    pub fn drain(&self) {
        while let Some((stage, plan)) = { self.queue.borrow_mut().pop_front() } {
            self.run(stage, Verdict(plan.0 & !Plan::PLACE), None);
        }
    }

    fn result(&self, id: Id) -> Option<Id> {
        while self.word(id).0 & State::STORED_LATE != 0 && self.latest_result(id).is_none() {
            yield_now();
        }
        self.latest_result(id)
    }

    fn latest_result(&self, id: Id) -> Option<Id> {
        self.nodes[id].result.load(Relaxed).checked_sub(1)
    }

    pub fn set_result(&self, id: Id, result: Option<Id>) {
        self.nodes[id]
            .result
            .store(result.map_or(0, |id| id + 1), Relaxed);
    }

    /// Reads a field, and waits for it if another thread is sure to store it.
    fn stored(&self, id: Id, field: Link, sure: bool) -> Option<Id> {
        while sure && self.link(id, field).is_none() {
            yield_now();
        }
        self.link(id, field)
    }

    fn follow(&self, source: Id, stage: Id, plan: Plan) -> Verdict {
        self.set_link(stage, Link::Source, Some(source));
        if plan.place() == Place::Follow {
            self.set_int(stage, Int::Plan, plan.0);
            self.set_result(stage, None);
        }
        loop {
            let seen = State(self.word(source).0 | self.facts.get());
            let last = self.link(source, Link::Last);
            let verdict = promise::subscribe(self, source, seen, last, stage, plan);
            match verdict.movement() {
                Move::StoreFirst => self.set_link(source, Link::First, Some(stage)),
                Move::StoreNext => self.set_link(last.unwrap(), Link::Next, Some(stage)),
                Move::Collapsed => {
                    self.relay(source);
                    continue;
                }
                Move::Busy => {
                    yield_now();
                    continue;
                }
                _ => return verdict,
            }
            self.set_link(source, Link::Last, Some(stage));
            return Move::Gone.into();
        }
    }

    fn walk(&self, source: Id, mut planned: Option<Plan>) {
        while let Some(stage) = self.take(source, planned.is_some()) {
            let op = Plan(self.int(stage, Int::Plan)).op();
            let plan = promise::dispatch(op, self.word(source));
            assert_eq!(
                planned.unwrap_or(plan),
                plan,
                "the plan made ahead is for another stage"
            );
            planned = self.run(stage, plan.into(), Some(source));
        }
        assert_eq!(
            planned, None,
            "a plan was made for a stage that is not there"
        );
    }

    fn take(&self, source: Id, planned: bool) -> Option<Id> {
        if self.word(source).is_ordered() {
            return promise::take(self, source, self.word(source));
        }
        let stage = self.stored(source, Link::First, planned)?;
        let has_next = self.int(stage, Int::Plan) & Plan::NOT_LAST != 0;
        self.set_link(
            source,
            Link::First,
            self.stored(stage, Link::Next, has_next),
        );
        self.set_link(stage, Link::Next, None);
        Some(stage)
    }

    fn sibling(&self, from: Option<Id>) -> Sibling {
        let unordered = from.filter(|&from| !self.word(from).is_ordered());
        let pair =
            unordered.and_then(|from| Some((self.word(from), self.link(from, Link::First)?)));
        pair.map_or(Sibling::NONE, |(source, next)| {
            let op = Plan(self.int(next, Int::Plan)).op();
            Sibling(op.bits() | source.0 << Sibling::STATE_SHIFT)
        })
    }

    /// Runs a stage and its dependents, and gives the plan that was made for its next sibling.
    pub fn run(&self, stage: Id, mut verdict: Verdict, from: Option<Id>) -> Option<Plan> {
        while verdict.0 & Verdict::MOVE == 0 {
            let plan = Plan(verdict.0);
            verdict = match plan.place() {
                Place::Inline | Place::Worker => Verdict(plan.0 & !Plan::PLACE),
                Place::Here => {
                    let report = self.perform(stage, plan.action());
                    let verdict = self.step(stage, plan, report, self.sibling(from));
                    let foreseen = plan.0 & Plan::CONCLUSIVE != 0
                        && (report as i32) << Plan::REPORT_SHIFT & Plan::UNFORESEEN == 0;
                    assert!(!foreseen || verdict == Move::Resolved || verdict == Move::Done);
                    verdict
                }
                Place::Follow => self.follow(self.result(stage).unwrap(), stage, plan),
                Place::Pool | Place::Executor | Place::Timer => {
                    self.queue.borrow_mut().push_back((stage, plan));
                    Move::Gone.into()
                }
            };
        }
        let target = self.nodes[stage].target;
        match verdict.movement() {
            Move::Resolved => self.publish(stage, Outcome::Value as u16),
            Move::Failed => self.publish(stage, Outcome::Failure as u16),
            Move::Down | Move::Walk => self.walk(stage, verdict.plan()),
            Move::DownTarget => self.walk(target.unwrap(), verdict.plan()),
            Move::DownTargetAndBack => {
                self.walk(target.unwrap(), verdict.plan());
                return self.run(stage, Verdict(self.int(stage, Int::Plan)), from);
            }
            _ => return verdict.plan(),
        }
        None
    }

    fn unwrap(&self, stage: Id, promise: Id) -> Report {
        let (result, report) = match self.outcome(promise) {
            None => (Some(promise), Report::Pending),
            Some(Ok(value)) => (value, Report::Returned),
            Some(Err(failure)) => (Some(failure), Report::Failed),
        };
        self.set_result(stage, result);
        report
    }

    fn perform(&self, stage: Id, action: Action) -> Report {
        use Action::*;
        let node = &self.nodes[stage];
        let kept = || self.result(self.link(stage, Link::Source).unwrap());
        let call = || {
            self.calls.borrow_mut().push(stage);
            node.callback.get()
        };
        let (result, something) = match action {
            Pass | Withdraw => return Report::Returned,
            Keep | Disarm => (Ok(kept()), true),
            Match => (Ok(None), node.type_matches),
            Clear | Complain => (Ok(None), false),
            Compose | ComposeWithSource | CallSuccess => match call() {
                Ok(Some(promise)) => return self.unwrap(stage, promise),
                other => (other, false),
            },
            Apply | ApplyToSource | Call => {
                let result = call();
                (result, result != Ok(None))
            }
            Test => (call().map(|_| kept()), node.callback.get() != Ok(None)),
            Accept | CallFailure | Run | Complete | CompleteExceptionally | Unpark => {
                (call().map(|_| kept()), true)
            }
            TurnToFallback => (node.callback.replace(Ok(kept())), true),
            Restore => (node.callback.get(), true),
            ThrowNoSuchElement => (Err(NO_SUCH_ELEMENT), false),
            ThrowAlreadyResolved => (Err(ALREADY_RESOLVED), false),
            TimeOut => (Ok(Some(TIMED_OUT)), true),
            GatherValues => (Ok(Some(VALUES)), true),
            GatherFailures => (Ok(Some(FAILURES)), true),
        };
        self.set_result(stage, result.unwrap_or_else(Some));
        match result {
            Err(_) => Report::Threw,
            Ok(_) if something => Report::Returned,
            Ok(_) => Report::Nothing,
        }
    }
}

impl Heap for Model {
    type Ref = Id;

    fn lock(&self, stripe: usize) -> (impl Sized, bool) {
        let mut guard = self.locks[stripe].lock().unwrap();
        let undisturbed = guard.replace(current().id()) == Some(current().id());
        (guard, undisturbed)
    }

    fn state(&self, promise: Id) -> u16 {
        self.nodes[promise].state.load(Acquire)
    }

    fn publish(&self, promise: Id, state: u16) {
        self.nodes[promise].state.store(state, Release);
    }

    fn link(&self, promise: Id, field: Link) -> Option<Id> {
        self.nodes[promise].links[field as usize]
            .load(Relaxed)
            .checked_sub(1)
    }

    fn set_link(&self, promise: Id, field: Link, to: Option<Id>) {
        self.nodes[promise].links[field as usize].store(to.map_or(0, |id| id + 1), Relaxed);
    }

    fn int(&self, promise: Id, field: Int) -> i32 {
        match field {
            Int::Plan => self.nodes[promise].plan.load(Relaxed),
            Int::Open => self.nodes[promise].open.get(),
        }
    }

    fn set_int(&self, promise: Id, field: Int, to: i32) {
        match field {
            Int::Plan => self.nodes[promise].plan.store(to, Relaxed),
            Int::Open => self.nodes[promise].open.set(to),
        }
    }

    fn has_stack(&self, _room: Room) -> bool {
        self.has_stack
    }

    fn stripe(&self, promise: Id) -> usize {
        promise % 2
    }

    fn traits(&self, promise: Id) -> i32 {
        self.nodes[promise].birth.0 & 0xff
    }

    fn is_same(&self, one: Id, other: Id) -> bool {
        one == other
    }

    fn forget(&self, _reference: Id) {}

    fn random(&self) -> u32 {
        self.dice.set(
            self.dice
                .get()
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223),
        );
        self.dice.get() >> 8
    }
}
