//! The contact graph as a picture.

use glam::DVec2;

use super::card::{figure, legend};
use super::layout::place;
use super::svg::Svg;
use crate::check::pictures::{ContactEdge, ContactGraph};
use crate::report::words;

/// The width of a letter, and the longest name, in a node.
const LETTER: f64 = 6.8;
const LONGEST_NAME: usize = 20;

pub fn picture(graph: &ContactGraph) -> String {
    let names: Vec<String> = graph.nodes.iter().map(|node| shortened(&node.name)).collect();
    let half_width = |name: &String| LETTER * name.chars().count() as f64 / 2.0 + 10.0;
    let widest = names.iter().map(half_width).fold(0.0, f64::max);
    // A crowded graph is drawn on a larger sheet, which the page shrinks.
    let count = names.len() as f64;
    let size = DVec2::new(520.0, (50.0 * count).min(330.0)) * (count / 10.0).sqrt().max(1.0);
    let reach = (size / 2.0 - DVec2::new(widest + 6.0, 20.0)).min(DVec2::splat(55.0 * count));
    let pairs = graph.edges.iter().map(|edge| edge.ends).chain(graph.measured);
    let points: Vec<DVec2> = place(names.len(), pairs).into_iter().map(|point| size / 2.0 + point * reach).collect();
    let bowed = |[from, to]: [usize; 2], bow: f64| {
        let (from, to) = (points[from.min(to)], points[from.max(to)]);
        [from, from.midpoint(to) + (to - from).normalize_or_zero().perp() * bow, to].map(Into::into)
    };

    let mut svg = Svg::new(size.x.round(), size.y.round(), "The parts and their joints");
    let joining = |ends: [usize; 2]| graph.edges.iter().filter(move |edge| edge.ends == ends).count();
    for edge in &graph.edges {
        let bow = if joining(edge.ends) < 2 { 0.0 } else { 14.0 } * if edge.floating { 1.0 } else { -1.0 };
        svg.curve(&edge_class(edge), bowed(edge.ends, bow), &edge.joints.join("\n"));
    }
    if let Some([from, to]) = graph.measured {
        let bow = if joining([from.min(to), from.max(to)]) > 0 { -60.0 } else { 0.0 };
        svg.curve("edge measured", bowed([from, to], bow), "the requirement");
    }
    for (index, ((node, name), at)) in graph.nodes.iter().zip(&names).zip(&points).enumerate().rev() {
        let class = match graph.measured {
            Some([from, _]) if from == index => "node from",
            Some([_, to]) if to == index => "node to",
            _ if node.in_chain => "node chain",
            _ => "node",
        };
        svg.rectangle(class, [at.x - half_width(name), at.x + half_width(name)], [at.y - 13.0, at.y + 13.0], 6.0);
        svg.text(if node.in_chain { "strong plain" } else { "" }, [at.x, at.y + 4.0], name);
    }
    let keys = [("chain", "in the chain"), ("seated", "seated"), ("floating", "floating"), ("measured", "measured")];
    let mut caption = legend(&keys[..if graph.measured.is_some() { 4 } else { 3 }]);
    if graph.left_out > 0 {
        caption += &format!("Not drawn: {}.", words::count(graph.left_out, "instance", "instances"));
    }
    figure("", "Contacts", &svg.finish(), &caption)
}

fn edge_class(edge: &ContactEdge) -> String {
    format!("edge{}{}", if edge.floating { " floating" } else { "" }, if edge.in_chain { " chain" } else { "" })
}

fn shortened(name: &str) -> String {
    let length = name.chars().count();
    if length <= LONGEST_NAME {
        return name.to_owned();
    }
    // Instances of one part differ at the end.
    name.chars().take(LONGEST_NAME - 7).chain(['…']).chain(name.chars().skip(length - 6)).collect()
}
