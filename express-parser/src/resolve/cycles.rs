//! Finds where a graph of definitions is cyclic or too deep, so that later passes may recurse.

use crate::syntax::MAX_DEPTH;

/// An edge to take out.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Cut {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The nodes of the cycle that it closes, from `to` to `from`; empty where it closes none but
    /// leads to a chain of more than [`MAX_DEPTH`].
    pub(super) cycle: Vec<usize>,
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    /// On the current path, at this position.
    Open(usize),
    /// Finished, with the length of the longest chain from it.
    Closed(usize),
}

/// The edges without which a graph is acyclic and shallow.
pub(super) fn cuts(successors: &[Vec<usize>]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    let mut states = vec![State::Unseen; successors.len()];
    // Each node of the path, how many of its edges are done, and its depth so far.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for start in 0..successors.len() {
        if let State::Unseen = states[start] {
            states[start] = State::Open(0);
            path.push((start, 0, 0));
        }
        while let Some(&(from, done, mut depth)) = path.last() {
            let top = path.len() - 1;
            let Some(&to) = successors[from].get(done) else {
                states[from] = State::Closed(depth);
                path.pop();
                continue;
            };
            match states[to] {
                State::Unseen => {
                    states[to] = State::Open(path.len());
                    path.push((to, 0, 0));
                    continue;
                }
                State::Open(position) => {
                    let cycle =
                        path[position..].iter().take(MAX_DEPTH).map(|step| step.0).collect();
                    cuts.push(Cut { from, to, cycle });
                }
                State::Closed(below) if below >= MAX_DEPTH => {
                    cuts.push(Cut { from, to, cycle: Vec::new() });
                }
                State::Closed(below) => depth = depth.max(below + 1),
            }
            path[top] = (from, done + 1, depth);
        }
    }
    cuts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diamond_is_no_cycle() {
        assert_eq!(cuts(&[vec![1, 2], vec![3], vec![3], vec![]]), []);
    }

    #[test]
    fn a_cycle_is_cut_once() {
        let cut = Cut { from: 2, to: 1, cycle: vec![1, 2] };
        assert_eq!(cuts(&[vec![1], vec![2], vec![1]]), [cut]);
    }

    #[test]
    fn a_chain_is_cut_just_past_the_limit() {
        let chain = |edges| {
            (0..=edges).map(|n| Vec::from_iter((n < edges).then_some(n + 1))).collect::<Vec<_>>()
        };
        assert_eq!(cuts(&chain(MAX_DEPTH)), []);
        assert_eq!(cuts(&chain(MAX_DEPTH + 1)), [Cut { from: 0, to: 1, cycle: vec![] }]);
    }
}
