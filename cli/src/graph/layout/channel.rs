//! Where lines turn between two columns.

/// Level lines that are closer than this look like one.
const CLEARANCE: i32 = 5;
/// What it costs to draw one line along another, in crossings.
const OVERLAP: i64 = 1000;

/// The lines of one port: they come in together, share an upright track, and leave it one by one.
pub(super) struct Net {
    pub(super) start: i32,
    pub(super) ends: Vec<i32>,
}

/// The track of each net, counted from the left. Nets on one track are clear of each other.
pub(super) fn tracks(nets: &[Net]) -> Vec<i32> {
    let spans: Vec<_> = nets.iter().map(Net::span).collect();
    let meet = |a: usize, b: usize| {
        spans[a].0 <= spans[b].1 + CLEARANCE && spans[b].0 <= spans[a].1 + CLEARANCE
    };
    // What it costs if `left` turns before `right`: its ends pass the other's track, and the
    // other's start passes its own.
    let cost = |left: usize, right: usize| {
        let within = |y: i32, net: usize| i64::from((spans[net].0..=spans[net].1).contains(&y));
        let start = nets[right].start;
        let along = |end: i32| if (end - start).abs() < CLEARANCE { OVERLAP } else { 0 };
        let ends = nets[left].ends.iter().map(|&end| within(end, right) + along(end));
        ends.sum::<i64>() + within(start, left)
    };
    let turning: Vec<_> = (0..nets.len()).filter(|&net| spans[net].0 < spans[net].1).collect();
    let mut order: Vec<usize> = Vec::new();
    // Each net goes to its cheapest place, and once more when all the others are there.
    for &net in turning.iter().chain(&turning) {
        order.retain(|&other| other != net);
        let (mut change, mut best) = (0, (0, 0));
        for (place, &other) in order.iter().enumerate().filter(|it| meet(net, *it.1)) {
            change += cost(other, net) - cost(net, other);
            best = best.min((change, place + 1));
        }
        order.insert(best.1, net);
    }
    let mut tracks = vec![0; nets.len()];
    for (place, &net) in order.iter().enumerate() {
        let before = order[..place].iter().filter(|&&other| meet(net, other));
        tracks[net] = before.map(|&other| tracks[other] + 1).max().unwrap_or(0);
    }
    tracks
}

impl Net {
    /// The top and the bottom of its track.
    fn span(&self) -> (i32, i32) {
        let widen = |(top, bottom): (i32, i32), &end: &i32| (top.min(end), bottom.max(end));
        self.ends.iter().fold((self.start, self.start), widen)
    }
}
