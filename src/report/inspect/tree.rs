//! The assembly's tree as text. Its names are the steps of an instance's `path`.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::step::{Assembly, Node};

/// More siblings of one product than this are shown as the first and a count, unless all are asked for.
const MOST_COPIES: usize = 4;

pub fn write(assembly: &Assembly, all: bool, out: &mut dyn Write) -> io::Result<()> {
    let (mut children, mut roots) = (vec![Vec::new(); assembly.nodes.len()], Vec::new());
    for (index, node) in assembly.nodes.iter().enumerate() {
        node.parent.map_or(&mut roots, |parent| &mut children[parent]).push(index);
    }
    Tree { nodes: &assembly.nodes, children, all }.write_siblings(&roots, None, out)
}

struct Tree<'a> {
    nodes: &'a [Node],
    children: Vec<Vec<usize>>,
    all: bool,
}

impl Tree<'_> {
    /// The roots have no `indent`.
    fn write_siblings(&self, siblings: &[usize], indent: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
        let shown = self.shown(siblings);
        for (position, &(index, hidden)) in shown.iter().enumerate() {
            let (branch, stem) = match (indent, position + 1 == shown.len()) {
                (None, _) => ("", ""),
                (Some(_), true) => ("└─ ", "   "),
                (Some(_), false) => ("├─ ", "│  "),
            };
            let (Node { name, product, .. }, indent) = (&self.nodes[index], indent.unwrap_or_default());
            let of = if name.starts_with(&**product) { String::new() } else { format!(" ({product})") };
            let more = if hidden > 0 { format!(", and {hidden} more like it") } else { String::new() };
            writeln!(out, "# {indent}{branch}{name}{of}{more}")?;
            self.write_siblings(&self.children[index], Some(&format!("{indent}{stem}")), out)?;
        }
        Ok(())
    }

    /// Each with the number of its copies that it stands for.
    fn shown(&self, siblings: &[usize]) -> Vec<(usize, usize)> {
        let mut copies: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
        for &index in siblings {
            copies.entry(&self.nodes[index].product).or_insert((index, 0)).1 += 1;
        }
        let show = |&index: &usize| match copies[&*self.nodes[index].product] {
            (_, count) if self.all || count <= MOST_COPIES => Some((index, 0)),
            (first, count) => (first == index).then_some((index, count - 1)),
        };
        siblings.iter().filter_map(show).collect()
    }
}
