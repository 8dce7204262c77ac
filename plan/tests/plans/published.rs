//! The optimisations that keep the application protocols linear apply to each as it is printed.

use express_parser::Compiler;
use express_plan::Planner;

use crate::{function, long_form, rules};

#[test]
#[ignore = "needs the long forms of AP203, AP214 and AP242 in ../shared/iso-schemas/long-forms"]
fn walks_and_probes_are_found() {
    for name in ["ap203e1", "ap203e2", "ap214e3", "ap242e1", "ap242e2"] {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/iso-schemas/long-forms");
        let form = long_form(Compiler::new().file(format!("{folder}/{name}.exp")));
        let planner = Planner::new(&form, true);
        for walk in ["using_items", "using_representations"] {
            assert!(function(&planner, walk).unwrap().walk.is_some(), "{name}: {walk}");
        }
        let mut rules = rules(&planner);
        rules.retain(|(rule, _)| rule.starts_with("compatible_dimension."));
        assert!(!rules.is_empty(), "{name}");
        for (rule, plan) in rules {
            // This edition loops over the points, and not over pairs, so there is nothing to probe.
            let wanted = if name == "ap242e2" { "check_geometric_dimension" } else { "probe" };
            assert!(plan.contains(wanted), "{name}: {rule} {plan}");
        }
    }
}
