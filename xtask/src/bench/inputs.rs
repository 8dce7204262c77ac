//! The inputs that the benchmark makes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::table::Table;
use super::{Result, Run};

const LARGE_BYTES: u64 = 50_000_000;

/// A product whose shape is `#20`, in the context `#10`, with the directions `#11` and `#12`.
const PREAMBLE: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('automotive design');
#2=PRODUCT_CONTEXT('',#1,'mechanical');
#3=PRODUCT('part','part','',(#2));
#4=PRODUCT_DEFINITION_FORMATION('','',#3);
#5=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#6=PRODUCT_DEFINITION('design','',#4,#5);
#7=PRODUCT_DEFINITION_SHAPE('','',#6);
#8=SHAPE_DEFINITION_REPRESENTATION(#7,#20);
#9=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#9))
  REPRESENTATION_CONTEXT('',''));
#11=DIRECTION('',(0.,0.,1.));
#12=DIRECTION('',(1.,0.,0.));
";
const ENDING: &str = "ENDSEC;\nEND-ISO-10303-21;\n";
/// The first id after those of the preamble and the shape.
const FIRST_ID: u64 = 100;

impl Run {
    pub(super) fn large_input(&self, table: &mut Table) -> Result<PathBuf> {
        let path =
            self.options.large.clone().map_or_else(|| self.repeated_part(self.copies()?), Ok)?;
        let size =
            fs::metadata(&path).map_err(|error| format!("{}: {error}", path.display()))?.len();
        table.note(format!("The large input has {:.1} MB.", size as f64 / 1e6));
        Ok(path)
    }

    pub(super) fn copies(&self) -> Result<u64> {
        Ok(self.options.copies.unwrap_or(LARGE_BYTES.div_ceil(self.part()?.len().max(1) as u64)))
    }

    pub(super) fn repeated_part(&self, copies: u64) -> Result<PathBuf> {
        let part = self.part()?;
        self.make(&format!("copies-{copies}.stp"), |out| repeat(&part, copies, out))
    }

    /// Renumbered copies of an IFC file. Their `GlobalId`s repeat.
    pub(super) fn repeated_ifc(&self, file: &Path, copies: u64) -> Result<PathBuf> {
        let file = fs::read(file)?;
        self.make(&format!("copies-{copies}.ifc"), |out| repeat(&file, copies, out))
    }

    /// Directions without a length, each of which breaks one rule.
    pub(super) fn null_directions(&self, count: u64) -> Result<PathBuf> {
        self.make(&format!("directions-{count}.stp"), |out| {
            out.write_all(PREAMBLE.as_bytes())?;
            let ids = FIRST_ID..FIRST_ID + count;
            ids.clone().try_for_each(|id| writeln!(out, "#{id}=DIRECTION('',(0.,0.,0.));"))?;
            write!(out, "#20=SHAPE_REPRESENTATION('',")?;
            references(ids, out)?;
            write!(out, ",#10);\n{ENDING}")
        })
    }

    /// One representation of placements that all use the same two directions.
    pub(super) fn shared_direction(&self, count: u64) -> Result<PathBuf> {
        self.make(&format!("placements-{count}.stp"), |out| {
            out.write_all(PREAMBLE.as_bytes())?;
            let ids = (0..count).map(|number| FIRST_ID + 2 * number);
            ids.clone().try_for_each(|id| placement(id, out))?;
            write!(out, "#20=SHAPE_REPRESENTATION('',")?;
            references(ids, out)?;
            write!(out, ",#10);\n{ENDING}")
        })
    }

    /// One solid whose shell is a stack of discs. No rule can see that it is not closed.
    pub(super) fn long_shell(&self, count: u64) -> Result<PathBuf> {
        self.make(&format!("faces-{count}.stp"), |out| {
            out.write_all(PREAMBLE.as_bytes())?;
            let ids = (0..count).map(|number| FIRST_ID + DISC_INSTANCES * number);
            ids.clone().try_for_each(|id| disc(id, out))?;
            writeln!(out, "#20=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#21),#10);")?;
            write!(out, "#21=MANIFOLD_SOLID_BREP('',#22);\n#22=CLOSED_SHELL('',")?;
            references(ids, out)?;
            write!(out, ");\n{ENDING}")
        })
    }

    fn part(&self) -> Result<Vec<u8>> {
        let sample = || crate::workspace().join("tests/samples/washer.stp");
        let path = self.options.part.clone().unwrap_or_else(sample);
        Ok(fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?)
    }

    fn make(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<PathBuf> {
        let path = self.scratch(name);
        let mut out = BufWriter::new(File::create(&path)?);
        fill(&mut out)?;
        // Or the system would write it out while processes are timed.
        out.into_inner()?.sync_all()?;
        Ok(path)
    }
}

/// Takes two ids.
fn placement(id: u64, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "#{id}=AXIS2_PLACEMENT_3D('',#{},#11,#12);", id + 1)?;
    writeln!(out, "#{}=CARTESIAN_POINT('',(0.,0.,{id}.));", id + 1)
}

const DISC_INSTANCES: u64 = 11;

fn disc(face: u64, out: &mut dyn Write) -> io::Result<()> {
    let [bound, ring, side, edge, vertex, point, circle, plane, axes] =
        std::array::from_fn(|offset| face + 1 + offset as u64);
    writeln!(
        out,
        "#{face}=ADVANCED_FACE('',(#{bound}),#{plane},.T.);
#{bound}=FACE_OUTER_BOUND('',#{ring},.T.);
#{ring}=EDGE_LOOP('',(#{side}));
#{side}=ORIENTED_EDGE('',*,*,#{edge},.T.);
#{edge}=EDGE_CURVE('',#{vertex},#{vertex},#{circle},.T.);
#{vertex}=VERTEX_POINT('',#{point});
#{point}=CARTESIAN_POINT('',(1.,0.,{axes}.));
#{circle}=CIRCLE('',#{axes},1.);
#{plane}=PLANE('',#{axes});"
    )?;
    placement(axes, out)
}

fn references(ids: impl Iterator<Item = u64>, out: &mut dyn Write) -> io::Result<()> {
    for (position, id) in ids.enumerate() {
        write!(out, "{}#{id}", if position == 0 { "(" } else { ",\n  " })?;
    }
    write!(out, ")")
}

/// Writes a file with renumbered copies of its data section, laid out as they were.
fn repeat(file: &[u8], copies: u64, out: &mut dyn Write) -> io::Result<()> {
    let start = file.windows(5).position(|word| word == b"DATA;").map(|at| at + 5);
    let end = file.windows(7).rposition(|word| word == b"ENDSEC;");
    let Some((start, end)) = start.zip(end).filter(|(start, end)| start <= end) else {
        return Err(io::Error::other("the part has no DATA section"));
    };
    let (pieces, rest) = cut_at_ids(&file[start..end]);
    let span = pieces.iter().map(|(_, id)| id + 1).max().unwrap_or(0);
    out.write_all(&file[..start])?;
    for copy in 0..copies {
        for (text, id) in &pieces {
            out.write_all(text)?;
            write!(out, "{}", id + copy * span)?;
        }
        out.write_all(rest)?;
    }
    out.write_all(&file[end..])
}

/// Each id outside the strings with the text before it, and the text after the last.
fn cut_at_ids(data: &[u8]) -> (Vec<(&[u8], u64)>, &[u8]) {
    let (mut pieces, mut start, mut is_in_string) = (Vec::new(), 0, false);
    for (after, &byte) in (1..).zip(data) {
        is_in_string ^= byte == b'\'';
        if byte == b'#' && !is_in_string {
            let end = after + data[after..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            if let Ok(id) = String::from_utf8_lossy(&data[after..end]).parse() {
                pieces.push((&data[start..after], id));
                start = end;
            }
        }
    }
    (pieces, &data[start..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn copies_are_renumbered_outside_strings() {
        let mut out = Vec::new();
        super::repeat(b"ENDSEC;DATA;#1=A('#1',#9);#9=B();ENDSEC;END", 2, &mut out).unwrap();
        let expected = "ENDSEC;DATA;#1=A('#1',#9);#9=B();#11=A('#1',#19);#19=B();ENDSEC;END";
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }
}
