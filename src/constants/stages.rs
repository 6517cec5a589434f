//! What the stages share with the engine.

use super::{Class, in_folder, variants};
use crate::promise::nesting::{Arrears, LOOP_DEPTH, Occasion};
use crate::promise::{
    Action, Move, Op, Operator, Outcome, Place, Plan, Report, Room, STRIPES, Sibling, State, Venue,
    Verdict,
};

pub(super) fn classes() -> Vec<Class> {
    let class = in_folder("stages");
    let op = [
        variants(Operator::ALL, |operator| operator as i32),
        named!(Op: OPERATOR, TYPED, HAS_SUCCESS, HAS_FAILURE, BEHIND, MASK),
    ];
    let action = [variants(Action::ALL, |action| action as i32)];
    let state = [
        variants(Outcome::ALL, |outcome| outcome as i32),
        variants(Venue::ALL, |venue| (venue as i32) << State::VENUE_SHIFT),
        named!(State: OUTCOME, VENUE, ORDERED, CONSTANT, COLLAPSED, STORED_LATE, STRIPE_SHIFT),
        named!(State: CHECKED, BACKLOG, SAME_FACTORY),
        named!(STRIPES = STRIPES),
    ];
    let movement = [
        variants(Move::ALL, |to| (to as i32) << Verdict::MOVE_SHIFT),
        named!(MASK = Verdict::MOVE),
        named!(Verdict: STORE_OUTCOME, LATER),
    ];
    let plan = [
        named!(Plan: ACTION, ACTION_SHIFT, CONCLUSIVE, UNFORESEEN, NOT_LAST, OF_DEFERRED),
        named!(SIBLING_STATE_SHIFT = Sibling::STATE_SHIFT),
    ];
    let place = [
        variants(Place::ALL, |place| (place as i32) << Plan::PLACE_SHIFT),
        named!(MASK = Plan::PLACE),
    ];
    let report = [variants(Report::ALL, |report| {
        (report as i32) << Plan::REPORT_SHIFT
    })];
    let room = [variants(Room::ALL, |room| room as i32)];
    let arrears = [
        variants(Arrears::ALL, |arrears| arrears as i32),
        named!(LOOP_DEPTH = LOOP_DEPTH),
    ];
    let occasion = [variants(Occasion::ALL, |occasion| occasion as i32)];
    vec![
        class("Op", "src/promise/operator.rs", &op),
        class("Action", "src/promise/operator.rs", &action),
        class("Report", "src/promise/operator.rs", &report),
        class("State", "src/promise/state.rs", &state),
        class("Move", "src/promise/verdict.rs", &movement),
        class("Plan", "src/promise/verdict.rs", &plan),
        class("Place", "src/promise/verdict.rs", &place),
        class("Arrears", "src/promise/nesting.rs", &arrears),
        class("Occasion", "src/promise/nesting.rs", &occasion),
        in_folder("threads")("Room", "src/promise/stack.rs", &room),
    ]
}
