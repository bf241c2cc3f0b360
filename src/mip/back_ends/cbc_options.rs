//! The options of CBC's search that a user may set. Its C interface takes any text and ignores what it does not
//! know, so they are listed here.

use crate::mip::SolverError;

enum Values {
    Words(&'static [&'static str]),
    From(i32),
}

const SWITCH: Values = Values::Words(&["off", "on"]);
const CUTS: Values = Values::Words(&["off", "on", "root", "ifmove", "forceOn"]);
const HEURISTIC: Values = Values::Words(&["off", "on", "both", "before"]);

#[rustfmt::skip]
const OPTIONS: &[(&str, Values)] = &[
    ("presolve", Values::Words(&["off", "on", "more"])),
    ("preprocess", Values::Words(&["off", "on", "equal", "sos", "equalall", "aggregate"])),
    ("scaling", Values::Words(&["off", "equilibrium", "geometric", "automatic", "dynamic"])),
    ("perturbation", SWITCH),
    ("randomSeed", Values::From(0)), ("randomCbcSeed", Values::From(-1)), ("threads", Values::From(0)),
    ("nodeStrategy", Values::Words(&["hybrid", "fewest", "depth", "upfewest", "downfewest", "updepth", "downdepth"])),
    ("strongBranching", Values::From(0)), ("trustPseudoCosts", Values::From(-3)), ("maxSolutions", Values::From(1)),
    ("cuts", CUTS), ("cutDepth", Values::From(-1)), ("cutLength", Values::From(-1)),
    ("passCuts", Values::From(-i32::MAX)), ("passTreeCuts", Values::From(-i32::MAX)),
    ("cliqueCuts", CUTS), ("flowCoverCuts", CUTS), ("gomoryCuts", CUTS), ("knapsackCuts", CUTS),
    ("liftAndProjectCuts", CUTS), ("mixedIntegerRoundingCuts", CUTS), ("probingCuts", CUTS),
    ("reduceAndSplitCuts", CUTS), ("residualCapacityCuts", CUTS), ("twoMirCuts", CUTS), ("zeroHalfCuts", CUTS),
    ("heuristics", SWITCH), ("localTreeSearch", SWITCH), ("combineSolutions", HEURISTIC),
    ("feasibilityPump", HEURISTIC), ("greedyHeuristic", HEURISTIC), ("roundingHeuristic", HEURISTIC),
    ("proximitySearch", HEURISTIC), ("Dins", HEURISTIC), ("Rens", HEURISTIC), ("Rins", HEURISTIC),
];

pub fn check(option: &str, value: &str) -> Result<(), SolverError> {
    // `cuts` and `heuristics` are short for names that end so.
    let short = option.strip_suffix("OnOff").unwrap_or(option);
    let Some((_, values)) = OPTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(short)) else {
        return Err(SolverError::unknown_option("CBC", option, OPTIONS.iter().map(|(name, _)| name)));
    };
    let mend = match values {
        Values::Words(words) if words.iter().any(|word| word.eq_ignore_ascii_case(value)) => return Ok(()),
        Values::From(least) if value.parse::<i32>().is_ok_and(|value| value >= *least) => return Ok(()),
        Values::Words(words) => format!("use one of: {}", words.join(", ")),
        Values::From(least) => format!("give a whole number from {least} on"),
    };
    Err(SolverError::bad_value("CBC", option, value, mend))
}
