//! The elements that decided a `QUERY`.

use express_plan::{Node, Op, Slot, Tally};
use express_runtime::eval::Operand;

use super::account::{Account, Excess, Weight};
use super::expression::{Heading, holder};
use super::scene::{Labels, Scene, bare};

/// How many elements are shown where all have a part.
const SHOWN: usize = 3;

impl Account<'_> {
    pub(super) fn query(
        &mut self,
        scene: &Scene,
        node: &Node,
        slot: Slot,
        tally: Tally,
        heading: Heading,
    ) {
        let (source, test) = (&node.operands[0], &node.operands[1]);
        let whole = scene.value(source);
        let is_joined = matches!(bare(source).op, Op::Referring(..) | Op::Probe(_));
        if self.cx.elements(whole).len() == 0 && !is_joined {
            self.excess = Some(Excess::TooFew);
            return self.explain(scene, source);
        }
        let run = |tally| scene.run.query(slot, tally, whole, test);
        if let Tally::Some | Tally::None = tally {
            if run(Tally::Some).is_true() {
                return self.elements(scene, node, whole, true, 1);
            }
            let value = Operand::boolean(tally == Tally::None);
            return self.headed(scene, node, heading, value, |this| {
                this.elements(scene, node, whole, false, SHOWN);
            });
        }
        let count = run(Tally::Count).as_integer().unwrap_or(0);
        let shows_selected = match self.excess.take() {
            _ if tally == Tally::CountExpectingAll => false,
            Some(excess) => excess == Excess::TooMany,
            None => count > 0,
        };
        let value = if tally == Tally::Elements { run(tally) } else { Operand::integer(count) };
        let shown = if tally == Tally::CountExpectingAll { 1 } else { SHOWN };
        let name = self.name(scene, node);
        self.state(name, value, |this| this.elements(scene, node, whole, shows_selected, shown));
    }

    /// Accounts for the first few elements that are selected, or that are not.
    fn elements(
        &mut self,
        scene: &Scene,
        query: &Node,
        whole: Operand,
        selected: bool,
        most: usize,
    ) {
        let (Op::Query(slot, _), [source, test]) = (&query.op, &query.operands[..]) else { return };
        let path =
            self.path(scene, source).filter(|_| !matches!(bare(source).op, Op::Population(_)));
        let variable = scene.run.variable(*slot);
        let is_joined = matches!(bare(source).op, Op::Referring(..) | Op::Probe(_));
        let mut found = 0;
        for (index, element) in (whole.first_index()..).zip(self.cx.elements(whole)) {
            variable.set(element);
            if !self.cx.step()
                || !self.cx.exists(element)
                || scene.value(test).is_true() != selected
            {
                continue;
            }
            let name = match &path {
                Some(path) => format!("{}[{index}]", if path.is_empty() { "SELF" } else { path }),
                None => scene.run.code.routine.variable(*slot).name.clone(),
            };
            let label = element.as_instance().map_or_else(|| name.clone(), |it| self.number(it));
            let labels = Labels { own: vec![(*slot, label)], outer: scene.labels };
            let scene = Scene { labels: Some(&labels), ..*scene };
            let account_for = |this: &mut Self| {
                this.through(element, |this| {
                    this.explain(&scene, test);
                    if this.cx.is_constructed(element) {
                        this.values_read(|| _ = scene.value(source));
                    }
                    this.weighing(Weight::Premise, |this| this.blame(element));
                });
            };
            match most {
                // One element after another would soon be indented off the page.
                1 => {
                    self.state(name, element, |_| ());
                    account_for(self);
                }
                _ => self.state(name, element, account_for),
            }
            found += 1;
            if found == most {
                return;
            }
        }
        match bare(source).op {
            _ if found > 0 => {}
            _ if is_joined => self.blame(holder(scene, source)),
            _ => {
                self.excess = Some(Excess::TooFew);
                self.explain(scene, source);
            }
        }
    }
}
