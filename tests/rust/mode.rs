//! The choice between the engine's threads and the JDK's.

use ironvow::runtime::{Mode, choose_mode};

#[test]
fn a_valid_setting_decides_whatever_the_agent() {
    for has_agent in [false, true] {
        for (setting, mode) in [("engine", Mode::Engine), ("jdk", Mode::Jdk)] {
            let choice = choose_mode(Some(setting), has_agent);
            assert_eq!((choice.mode, choice.warning), (mode, None));
        }
    }
}

#[test]
fn otherwise_the_agent_decides_and_a_wrong_setting_gets_a_warning() {
    for (has_agent, mode) in [(false, Mode::Engine), (true, Mode::Jdk)] {
        for setting in [None, Some(""), Some("JDK"), Some("fast")] {
            let choice = choose_mode(setting, has_agent);
            assert_eq!(choice.mode, mode);
            assert_eq!(choice.warning.is_some(), setting.is_some());
        }
    }
}
