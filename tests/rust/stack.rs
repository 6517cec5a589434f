//! What is known of a stack.

use ironvow::promise::{Room, StackMap};

const TOP: usize = 1 << 20;
const FRAME: usize = 100;

/// Descends as Java does on a stack that ends at `end`, and tells how many frames that took.
fn descend(map: &mut StackMap, from: usize, room: Room, end: usize) -> usize {
    let mut frames = 0;
    while map.descend(from - frames * FRAME, room, frames as i32) {
        frames += 1;
        if from - frames * FRAME < end {
            map.note_end();
            break;
        }
    }
    frames
}

#[test]
fn one_descent_covers_calls_that_begin_a_little_deeper() {
    let mut map = StackMap::UNKNOWN;
    assert!(!map.has(TOP, Room::Little));
    assert_ne!(descend(&mut map, TOP, Room::Ample, 0), 0);
    assert_eq!(descend(&mut map, TOP - 4_000, Room::Ample, 0), 0);
    assert_ne!(descend(&mut map, TOP - 5_000, Room::Ample, 0), 0);
}

#[test]
fn the_end_of_a_stack_is_sought_once_and_then_tells_the_room_left() {
    let (mut map, end) = (StackMap::UNKNOWN, TOP - 30 * 1024);
    descend(&mut map, TOP, Room::Ample, end);
    assert!(map.has(TOP, Room::Enough) && !map.has(TOP, Room::Ample));
    assert_eq!(descend(&mut map, TOP - 1_000, Room::Ample, end), 0);
    assert_ne!(descend(&mut map, end + 1_000, Room::Enough, end), 0);
}

#[test]
fn a_stack_that_does_not_move_is_not_searched_for_ever() {
    let mut map = StackMap::UNKNOWN;
    assert!((0..100).any(|frames| !map.descend(TOP, Room::Ample, frames)));
    assert!(map.has(TOP, Room::Ample));
}

#[test]
fn a_gauge_tells_what_is_left_only_once_the_end_is_found() {
    let (mut map, end) = (StackMap::UNKNOWN, TOP - 100 * 1024);
    map.note_top(TOP);
    assert!(!map.is_explored(TOP));
    descend(&mut map, TOP, Room::Ample, end);
    assert!(map.is_explored(TOP) && !map.is_explored(end + 30_000));
    assert_eq!(map.gauge(TOP).left, None);
    descend(&mut map, end + 30_000, Room::Ample, end);
    let gauge = map.gauge(end + 30_000);
    assert_eq!((gauge.used, gauge.left), (TOP - end - 30_000, Some(30_000)));
}
