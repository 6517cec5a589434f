//! The list of dependents agrees with a plain vector, whatever joins and leaves it.

use ironvow::promise::{Heap, Link, Operator, State, disown_copied_list};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::model::{INLINE, Id, Model};

fn listed(model: &Model, source: Id) -> Vec<Id> {
    std::iter::successors(model.link(source, Link::First), |&id| {
        model.link(id, Link::Next)
    })
    .collect()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn waiters_come_first_then_the_rest_in_order_and_the_withdrawn_leave_no_trace(
        changes in prop::collection::vec(
            (select(&[Operator::OnResolve, Operator::Wake, Operator::Timeout][..]), any::<Option<Index>>()),
            0..30),
        ordered in select(&[0, State::ORDERED][..]),
    ) {
        let mut model = Model::new();
        let (source, target) = (model.promise(INLINE | ordered), model.promise(INLINE));
        let (mut list, mut removable, mut timeouts) = (Vec::new(), Vec::new(), Vec::new());
        for (operator, leaver) in changes {
            let stage = model.link_to(operator, target);
            let _ = model.subscribe(source, stage);
            list.insert(if operator == Operator::Wake { 0 } else { list.len() }, stage);
            removable.extend((operator != Operator::OnResolve).then_some(stage));
            timeouts.extend((operator == Operator::Timeout).then_some(stage));
            if let Some(leaver) = leaver.filter(|_| !removable.is_empty()) {
                let leaver = *leaver.get(&removable);
                model.withdraw(source, leaver);
                list.retain(|&stage| stage != leaver);
                prop_assert_ne!(model.link(source, Link::Last), Some(leaver));
                prop_assert!(list.iter().all(|&id| model.link(id, Link::Previous) != Some(leaver)));
            }
            prop_assert_eq!(&listed(&model, source), &list);
        }

        let _ = model.offer(source, Ok(None));
        let (timeouts, called): (Vec<Id>, Vec<Id>) = list.iter().partition(|id| timeouts.contains(id));
        prop_assert_eq!(model.calls.take(), called);
        prop_assert_eq!(model.outcome(target).is_some(), !timeouts.is_empty());
    }
}

#[test]
fn a_timeout_that_fired_before_it_was_listed_never_is() {
    let mut model = Model::new();
    let (source, target) = (model.promise(INLINE), model.promise(INLINE));
    let link = model.link_to(Operator::Timeout, target);
    model.withdraw(source, link);
    let _ = model.subscribe(source, link);
    assert_eq!(listed(&model, source), []);
}

#[test]
fn a_spy_drops_the_list_that_it_copied_and_the_original_keeps_it() {
    let mut model = Model::new();
    let (original, spy) = (model.promise(INLINE), model.promise(INLINE));
    let [early, late] = [(); 2].map(|()| model.listener(Operator::OnResolve));
    let _ = model.subscribe(original, early);
    model.publish(spy, model.state(original));
    model.set_link(spy, Link::First, Some(early));
    model.set_link(spy, Link::Last, Some(early));
    for promise in [original, spy] {
        disown_copied_list(&model, promise, model.word(promise));
    }
    let _ = model.subscribe(spy, late);
    assert_eq!(
        (listed(&model, original), listed(&model, spy)),
        (vec![early], vec![late])
    );
}
