//! Reads `limits`, key by key over what earlier layers set.

use crate::input::{InputError, Node};
use crate::problems::{Limits, Settle};

pub fn apply(limits: &mut Limits, node: Node<'_>) -> Result<(), InputError> {
    let fields = node.fields(&["time", "gap", "nodes", "memory", "settle"])?;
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
