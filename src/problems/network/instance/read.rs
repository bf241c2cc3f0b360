//! Reads an instance file.

use super::values::Scope;
use super::*;
use crate::input::{Fields, InputError, Nested, Node};
use indexmap::IndexSet;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "problem", "version", "periods", "products", "nodes", "arcs", "production", "consumption", "stocks",
    "adjustable_production", "adjustable_consumption", "rules", "connections", "enumerate_connections", "line_fill",
    "penalties",
];
const SITE_KEYS: &[&str] = &["name", "sends", "receives", "stock_below_target", "stock_above_target"];
const ARC_KEYS: &[&str] = &["name", "from", "to", "cost", "weight", "minimum", "maximum", "volume"];
const STOCK_KEYS: &[&str] = &["node", "product", "initial", "minimum", "maximum", "target", "cost"];
const ADJUSTMENT_KEYS: &[&str] = &["node", "product", "minimum", "maximum", "target", "cost"];
const RULE_KEYS: &[&str] = &["name", "node", "product", "inputs", "priority", "minimum", "maximum", "target"];

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let fields = root.fields(KEYS)?;
    let periods = fields.required("periods")?.whole(1, MOST_PERIODS)?;
    let products = Names::read("product", fields.required("products")?)?;
    for product in fields.list("products")? {
        product.entity(&["name"])?;
    }
    let sites = Names::read("node", fields.required("nodes")?)?;
    let (scope, arc_list, rule_list) =
        (Scope { products: &products, periods }, fields.list("arcs")?, fields.list("rules")?);
    scope.admit(sites.len() + arc_list.len() + rule_list.len(), fields.required("nodes")?)?;
    let reader = Reader { scope, sites: &sites };
    let (arcs, arc) = named("arc", &arc_list, |node| reader.arc(node))?;
    let (rules, rule) = named("rule", &rule_list, |node| reader.rule(node))?;
    let adjustments = |key| reader.by_place(&fields.list(key)?, ADJUSTMENT_KEYS, |fields| scope.level(fields, "cost"));
    let stock = |fields: &Fields<'_>| {
        Ok(Stock { initial: fields.amount_or("initial", 0.0)?, level: scope.level(fields, "cost")? })
    };
    let mut instance = Instance {
        site: fields.list("nodes")?.into_iter().map(read_site).collect::<Result<Vec<_>, _>>()?.into(),
        production: Nested(&sites, &products).read_series(fields.optional("production"), periods)?,
        consumption: Nested(&sites, &products).read_series(fields.optional("consumption"), periods)?,
        stocks: reader.by_place(&fields.list("stocks")?, STOCK_KEYS, stock)?,
        adjustable_production: adjustments("adjustable_production")?,
        adjustable_consumption: adjustments("adjustable_consumption")?,
        penalties: Penalties::read(fields.required("penalties")?)?,
        connections: None,
        line_fill: BTreeMap::new(),
        periods,
        products,
        sites,
        arcs,
        arc,
        rules,
        rule,
    };
    instance.connections = Connections::read(&fields, &instance)?;
    instance.line_fill = read_line_fill(&fields.list("line_fill")?, &arc_list, &instance)?;
    Penalties::require_those_in_use(&instance, fields.required("penalties")?)?;
    unused::warn(&instance, &fields);
    Ok(instance)
}

/// A list whose entries each yield a name of their own.
fn named<A: Axis, T>(
    kind: &'static str,
    list: &[Node<'_>],
    read: impl Fn(Node<'_>) -> Result<(String, T), InputError>,
) -> Result<(Names<A>, Grid<A, T>), InputError> {
    let (mut names, mut values) = (IndexSet::new(), Vec::new());
    for node in list {
        let (name, value) = read(*node)?;
        if !names.insert(name.clone()) {
            return Err(node.error(format!("the {kind} `{name}` appears twice"), "give each its own `name`"));
        }
        values.push(value);
    }
    Ok((Names::new(kind, names), values.into()))
}

fn read_site(node: Node<'_>) -> Result<SiteData, InputError> {
    let fields = node.entity(SITE_KEYS)?;
    Ok(SiteData {
        sends: fields.flag_or("sends", true)?,
        receives: fields.flag_or("receives", true)?,
        stock_below_target: fields.read("stock_below_target", Node::amount)?,
        stock_above_target: fields.read("stock_above_target", Node::amount)?,
    })
}

struct Reader<'r> {
    scope: Scope<'r>,
    sites: &'r Names<Site>,
}

impl Reader<'_> {
    fn place(&self, fields: &Fields<'_>) -> Result<(Site, Product), InputError> {
        Ok((self.sites.find(fields.required("node")?)?, self.scope.products.find(fields.required("product")?)?))
    }

    fn by_place<T>(
        &self,
        list: &[Node<'_>],
        keys: &[&str],
        read: impl Fn(&Fields<'_>) -> Result<T, InputError>,
    ) -> Result<BTreeMap<(Site, Product), T>, InputError> {
        let mut values = BTreeMap::new();
        for node in list {
            let fields = node.fields(keys)?;
            let (site, product) = self.place(&fields)?;
            if values.insert((site, product), read(&fields)?).is_some() {
                let message = format!("`{}` at `{}` appears twice", &self.scope.products[product], &self.sites[site]);
                return Err(node.error(message, "keep one of the two"));
            }
        }
        Ok(values)
    }

    fn arc(&self, node: Node<'_>) -> Result<(String, ArcData), InputError> {
        let fields = node.fields(ARC_KEYS)?;
        let (from, to) = (self.sites.find(fields.required("from")?)?, self.sites.find(fields.required("to")?)?);
        if from == to {
            return Err(node.error("the arc ends where it starts", "name two different nodes"));
        }
        let (minimum, maximum) = self.scope.range(&fields)?;
        let arc = ArcData {
            from,
            to,
            cost: self.scope.by_product(fields.optional("cost"), 0.0)?,
            weight: self.scope.by_product(fields.optional("weight"), 1.0)?,
            minimum,
            maximum,
            volume: fields.amount_or("volume", 0.0)?,
        };
        let ends = || format!("{}-{}", &self.sites[from], &self.sites[to]);
        Ok((fields.read("name", Node::text)?.unwrap_or_else(ends), arc))
    }

    fn rule(&self, node: Node<'_>) -> Result<(String, RuleData), InputError> {
        let fields = node.fields(RULE_KEYS)?;
        let ((site, product), map) = (self.place(&fields)?, fields.required("inputs")?);
        let mut inputs = Vec::new();
        for (input, share) in self.scope.products.entries(map)? {
            inputs.push((input, share.series(self.scope.periods)?));
        }
        if inputs.is_empty() {
            return Err(map.error("is empty", "give each product that one unit consumes, and how much"));
        }
        inputs.sort_by_key(|(input, _)| *input);
        let name = fields.required("name")?.text()?;
        Ok((name, RuleData { site, product, inputs, level: self.scope.level(&fields, "priority")? }))
    }
}

impl Instance {
    /// The `connection`, `arc` and `product` of a record.
    pub fn read_leg(&self, fields: &Fields<'_>) -> Result<Leg, InputError> {
        let find = |node: Node<'_>| match &self.connections {
            Some(connections) => connections.names.find(node),
            None => Err(node.error("the instance has no connections", "remove `connection`")),
        };
        let given = self.connections.as_ref().and_then(|connections| connections.names.reference(fields, "connection"));
        Ok(Leg {
            connection: given.or(fields.optional("connection")).map(find).transpose()?,
            arc: self.arcs.find(fields.required("arc")?)?,
            product: self.products.find(fields.required("product")?)?,
        })
    }
}

/// (24): each line's fill, over its connections and products, adds up to its volume.
fn read_line_fill(list: &[Node<'_>], arcs: &[Node<'_>], instance: &Instance) -> Result<BTreeMap<Leg, f64>, InputError> {
    let (mut fill, mut totals) = (BTreeMap::new(), instance.arc.map(|_| 0.0));
    let mut direct = instance.arc.map(|_| None);
    for (connection, route) in instance.connections.iter().flat_map(|connections| connections.route.iter()) {
        if let [arc] = route.arcs[..] {
            direct[arc] = Some(connection);
        }
    }
    for node in list {
        let fields = node.fields(&["connection", "arc", "product", "quantity"])?;
        let mut leg = instance.read_leg(&fields)?;
        if let Some(connections @ Connections { route, .. }) = &instance.connections {
            leg.connection =
                leg.connection.or(direct[leg.arc]).filter(|connection| route[*connection].arcs.contains(&leg.arc));
            if leg.connection.is_none() {
                let needs = format!("needs a connection that uses the arc `{}`", &instance.arcs[leg.arc]);
                let message = [needs].into_iter().chain(connections.cap_hit()).collect::<Vec<_>>().join("; ");
                return Err(node.error(message, "give `connection:`, the one that this fill is travelling on"));
            }
        }
        let quantity = fields.required("quantity")?.amount()?;
        totals[leg.arc] += quantity;
        if fill.insert(leg, quantity).is_some() {
            return Err(node.error("this fill appears twice", "keep one of the two"));
        }
    }
    for ((arc, data), node) in instance.arc.iter().zip(arcs) {
        if (totals[arc] - data.volume).abs() > 1e-9 * data.volume {
            let message = format!("its `volume` is {}, but its `line_fill` adds up to {}", data.volume, totals[arc]);
            return Err(node.error(message, "make them equal: a line is always full"));
        }
    }
    fill.retain(|_, quantity| *quantity > 0.0);
    Ok(fill)
}
