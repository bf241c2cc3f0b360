//! Reads `limits`, key by key over what earlier layers set.

use crate::input::{Fields, InputError, Node};
use crate::planning::{Limits, Settle};

const KEYS: [&str; 5] = ["time", "gap", "nodes", "memory", "settle"];

/// Applies `node`, and then each of its exceptions whose `where` matches. `matches` is given a
/// setting's name and its levels.
pub fn apply(
    limits: &mut Limits,
    node: Node<'_>,
    matches: &dyn Fn(&str, Node<'_>) -> Result<bool, InputError>,
) -> Result<(), InputError> {
    let fields = node.fields(&[&KEYS[..], &["except"]].concat())?;
    apply_keys(limits, &fields)?;
    for exception in fields.optional("except").map(Node::one_or_many).unwrap_or_default() {
        let fields = exception.fields(&[&KEYS[..], &["where"]].concat())?;
        let (mut changed, mut applies) = (*limits, true);
        apply_keys(&mut changed, &fields)?;
        for (setting, levels) in fields.required("where")?.entries()? {
            applies &= matches(setting, levels)?;
        }
        if applies {
            *limits = changed;
        }
    }
    Ok(())
}

fn apply_keys(limits: &mut Limits, fields: &Fields<'_>) -> Result<(), InputError> {
    let count = |node: Node<'_>| Ok(node.whole(1, u32::MAX as usize)? as u64);
    limits.seconds = fields.read("time", seconds)?.unwrap_or(limits.seconds);
    limits.gap = fields.read("gap", gap)?.unwrap_or(limits.gap);
    limits.nodes = fields.read("nodes", count)?.or(limits.nodes);
    limits.memory_mib = fields.read("memory", count)?.or(limits.memory_mib);
    limits.settle = fields.read("settle", settle)?.unwrap_or(limits.settle);
    Ok(())
}

fn seconds(node: Node<'_>) -> Result<f64, InputError> {
    Some(node.amount()?)
        .filter(|seconds| *seconds > 0.0)
        .ok_or_else(|| node.error("leaves no time", "give seconds above 0"))
}

fn gap(node: Node<'_>) -> Result<f64, InputError> {
    Some(node.amount()?)
        .filter(|gap| *gap < 1.0)
        .ok_or_else(|| node.error("is not a fraction below 1", "write 0.01 for 1%"))
}

fn settle(node: Node<'_>) -> Result<Option<Settle>, InputError> {
    if node.flag().is_ok_and(|wanted| !wanted) {
        return Ok(None);
    }
    let fields = node.fields(&["time", "gap"])?;
    Ok(Some(Settle { seconds: fields.required("time")?.amount()?, gap: gap(fields.required("gap")?)? }))
}
