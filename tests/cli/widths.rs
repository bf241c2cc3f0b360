//! Tables and help fit the terminal.

use crate::support::Scratch;

#[test]
fn a_short_answer_is_the_same_on_a_terminal() {
    Scratch::new().run_on_terminal("init lotsizing", 120, 0).fits().matches("init-120");
}
