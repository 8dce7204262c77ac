//! Which column each box stands in.

use crate::graph::diagram::Diagram;

/// The column of each node. The ends of a line are in different columns, and a line points right
/// unless that would close a cycle. Lines to subtypes always do.
pub(super) fn assign(diagram: &Diagram) -> Vec<usize> {
    let count = diagram.nodes.len();
    let mut lines: Vec<_> = diagram.lines.iter().collect();
    lines.sort_by_key(|line| line.style.stroke);
    let (mut after, mut before) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for line in lines {
        let is_backward = reachable(&after, line.to).contains(&line.from);
        let (left, right) = if is_backward { (line.to, line.from) } else { (line.from, line.to) };
        after[left].push(right);
        before[right].push(left);
    }
    let mut column = vec![0; count];
    let mut waiting: Vec<_> = before.iter().map(Vec::len).collect();
    let mut order: Vec<_> = (0..count).filter(|&node| waiting[node] == 0).collect();
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        for &next in &after[node] {
            column[next] = column[next].max(column[node] + 1);
            waiting[next] -= 1;
            if waiting[next] == 0 {
                order.push(next);
            }
        }
    }
    // A box moves right where that shortens more lines than it stretches. Boxes with nothing but
    // their one line would only follow it, so they have no say.
    let is_leaf = |node: usize| after[node].is_empty() && before[node].len() == 1;
    for &node in order.iter().rev() {
        let pulls = after[node].iter().filter(|&&next| !is_leaf(next)).map(|&next| column[next]);
        if let Some(nearest) = pulls.clone().min().filter(|_| pulls.count() > before[node].len()) {
            column[node] = nearest - 1;
            after[node].iter().filter(|&&it| is_leaf(it)).for_each(|&it| column[it] = nearest);
        }
    }
    column
}

/// The sets of nodes that lines join, each in order.
pub(super) fn connected_parts(diagram: &Diagram) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); diagram.nodes.len()];
    for line in &diagram.lines {
        neighbours[line.from].push(line.to);
        neighbours[line.to].push(line.from);
    }
    let mut is_taken = vec![false; diagram.nodes.len()];
    let mut parts = Vec::new();
    for node in 0..diagram.nodes.len() {
        if !is_taken[node] {
            let mut part = reachable(&neighbours, node);
            part.sort_unstable();
            part.iter().for_each(|&member| is_taken[member] = true);
            parts.push(part);
        }
    }
    parts
}

/// A node and all that its links lead to.
fn reachable(links: &[Vec<usize>], start: usize) -> Vec<usize> {
    let mut is_found = vec![false; links.len()];
    is_found[start] = true;
    let mut found = vec![start];
    let mut done = 0;
    while let Some(&node) = found.get(done) {
        done += 1;
        found.extend(links[node].iter().filter(|&&it| !std::mem::replace(&mut is_found[it], true)));
    }
    found
}
