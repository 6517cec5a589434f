//! Holds Java's copies of the engine's constants equal to the originals.

use std::collections::BTreeMap;
use std::fmt::Debug;

use ironvow::promise::{
    Action, Op, Operator, Outcome, Place, Plan, Report, STRIPES, Sibling, State, Venue, Verdict,
};
use ironvow::runtime::{CREW_SIZE, Kind, Message};

type Constants = BTreeMap<String, i64>;

/// Named constants, from `Type::NAME` or from `NAME = value`.
macro_rules! named {
    ($type:ident: $($name:ident),+) => { named!($($name = $type::$name),+) };
    ($($name:ident = $value:expr),+) => {
        Constants::from([$((stringify!($name).to_owned(), $value as i64)),+])
    };
}

/// An enum's variants, under their names in Java's spelling.
fn variants<T: Copy + Debug>(all: &[T], value: impl Fn(T) -> i32) -> Constants {
    let spell = |name: String| {
        let words = name
            .chars()
            .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain([c]));
        words.skip(1).collect::<String>().to_uppercase()
    };
    all.iter()
        .map(|&one| (spell(format!("{one:?}")), value(one).into()))
        .collect()
}

fn assert_java_agrees<const N: usize>(class: &str, rust: [Constants; N]) {
    let rust: Constants = rust.into_iter().flatten().collect();
    let root = env!("CARGO_MANIFEST_DIR");
    let path = format!("{root}/java/promise/org/osgi/util/promise/{class}.java");
    let source = std::fs::read_to_string(path).unwrap();
    let declarations: Vec<&str> = source.split("static final ").skip(1).collect();
    assert!(!declarations.is_empty());
    for declaration in declarations {
        let words: Vec<&str> = declaration.split(';').next().unwrap().split(' ').collect();
        let number = |word: &str| word.parse::<i64>().unwrap();
        let (name, value) = match words[..] {
            ["int", name, "=", value] => (name, number(value)),
            ["int", name, "=", value, "<<", shift] => {
                (name, i64::from((number(value) as i32) << number(shift)))
            }
            _ => panic!("cannot read {words:?} in {class}"),
        };
        assert_eq!(rust.get(name), Some(&value), "{class}.{name}");
    }
}

#[test]
fn operators_agree() {
    let flags = named!(Op: TYPED, HAS_SUCCESS, HAS_FAILURE, MASK);
    assert_java_agrees("Op", [variants(Operator::ALL, |op| op as i32), flags]);
}

#[test]
fn actions_agree() {
    assert_java_agrees("Action", [variants(Action::ALL, |action| action as i32)]);
}

#[test]
fn states_agree() {
    let rust = [
        variants(Outcome::ALL, |outcome| outcome as i32),
        variants(Venue::ALL, |venue| (venue as i32) << State::VENUE_SHIFT),
        named!(State: OUTCOME, VENUE, ORDERED, CONSTANT, STORED_LATE, STRIPE_SHIFT),
        named!(STRIPES = STRIPES),
    ];
    assert_java_agrees("State", rust);
}

#[test]
fn verdicts_agree() {
    let rust = [
        variants(Place::ALL, |place| (place as i32) << Plan::PLACE_SHIFT),
        variants(Report::ALL, |report| (report as i32) << Plan::REPORT_SHIFT),
        named!(Plan: ACTION, ACTION_SHIFT, PLACE, CONCLUSIVE),
        named!(Verdict: MOVE, DONE, DOWN, TARGET, SUSPEND),
        named!(
            GONE = Verdict::GONE.0,
            SHALLOW = Verdict::SHALLOW.0,
            LOST = Verdict::LOST.0
        ),
        named!(
            SAME = Verdict::SAME.0,
            RESOLVED = Verdict::RESOLVED.0,
            FAILED = Verdict::FAILED.0
        ),
        named!(
            STORE_LAST = Verdict::STORE_LAST.0,
            STORE_BOTH = Verdict::STORE_BOTH.0,
            BUSY = Verdict::BUSY.0
        ),
        named!(SIBLING_STATE_SHIFT = Sibling::STATE_SHIFT),
    ];
    assert_java_agrees("Verdict", rust);
}

#[test]
fn messages_agree() {
    let kinds = [
        Kind::Accepted,
        Kind::Refused,
        Kind::Run,
        Kind::Spin,
        Kind::Park,
    ];
    let rust = [
        variants(&kinds, |kind| kind as i32),
        named!(Message: KIND, MEMBER_SHIFT, WAKE, START, NUMBER_SHIFT),
        named!(CREW_SIZE = CREW_SIZE),
    ];
    assert_java_agrees("Message", rust);
}
