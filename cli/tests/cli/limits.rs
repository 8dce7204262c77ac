//! Files made to exhaust stack, time or memory, under 2 GB of address space.

use crate::scratch::{Run, Scratch, part21};

const FRAME: &str = "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);\n\
                     #2=CARTESIAN_POINT('',(0.,0.,0.));\n\
                     #3=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,#2,$,$);\n";

/// With more threads than fit, as a large machine would start.
fn validate(data: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.stp", part21(data));
    scratch.shell("ulimit -v 2097152 && exec expressc validate a.stp --format json --jobs 64")
}

fn shape_of(item: u32) -> String {
    format!("#4=SHAPE_REPRESENTATION('',(#{item}),#1);\n")
}

#[test]
#[ignore = "slow without optimisation"]
fn a_chain_of_100_000_replicas() {
    let replica =
        |id| format!("#{id}=POINT_REPLICA('',#{},#3);\n", if id == 10 { 2 } else { id - 1 });
    let chain: String = (10..100_010).map(replica).collect();
    let run = validate(&format!("{FRAME}{}{chain}", shape_of(100_009))).exits(0);
    assert_eq!(run.json()["files"][0]["instances"], 100_004);
    // To follow the whole chain from each link would be quadratic, but each has its dimension.
    let undecided = run.checks("undecided");
    assert!(undecided.len() > 98_000 && undecided.iter().all(|it| it == "point_replica.wr2"));
}

/// Shapes from `#10` on, each of which places the one before. The first places `innermost`.
fn assemblies(count: u32, innermost: u32) -> String {
    let level = |id: u32| {
        let (inner, [item, map, axes]) =
            (if id == 10 { innermost } else { id - 4 }, [id + 1, id + 2, id + 3]);
        format!(
            "#{id}=SHAPE_REPRESENTATION('',(#{item}),#1);#{item}=MAPPED_ITEM('',#{map},#{axes});\
             #{map}=REPRESENTATION_MAP(#{axes},#{inner});#{axes}=AXIS2_PLACEMENT_3D('',#2,$,$);\n"
        )
    };
    let levels: String = (0..count).map(|number| level(10 + 4 * number)).collect();
    format!("{FRAME}#4=SHAPE_REPRESENTATION('',(#3),#1);\n{levels}")
}

#[test]
fn deep_assemblies_are_told_from_endless_ones() {
    for count in [1, 2, 9, 40] {
        let sound = validate(&assemblies(count, 4)).exits(0);
        assert_eq!(sound.checks("undecided"), [""; 0]);
        // All in one ring, and then a ring of one below all the others.
        for innermost in [6 + 4 * count, 10] {
            let violations = validate(&assemblies(count, innermost)).checks("violation");
            assert_eq!(violations, vec!["mapped_item.wr1"; count as usize]);
        }
    }
}

#[test]
fn a_cycle_through_a_recursive_function() {
    let cycle = "#10=POINT_REPLICA('',#11,#3);#11=POINT_REPLICA('',#12,#3);\
                 #12=POINT_REPLICA('',#11,#3);";
    let run = validate(&format!("{FRAME}{}{cycle}", shape_of(10))).exits(1);
    assert!(run.checks("violation").contains(&"point_replica.wr2".into()), "{run:?}");
}

#[test]
fn a_million_open_parentheses() {
    let run = validate(&format!("#1=DIRECTION('',{};", "(".repeat(1_000_000))).exits(1);
    assert_eq!(run.prints("nest").checks("violation"), ["syntax"]);
}

#[test]
fn a_huge_id_costs_nothing() {
    let run = validate("#99999999999=VERTEX_POINT('',#99999999998);").exits(1);
    assert_eq!(run.prints("99999999999").checks("violation"), ["dangling-reference"]);
}
