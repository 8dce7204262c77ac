//! Joins chunks, in the order of the file, into one population.

use super::sections::Sections;
use super::{ReadError, ShortNames};
use crate::part21::limits::{MAX_FORMS, MAX_NAMES};
use crate::part21::parse::{Chunk, Instance, Lexicon, Placed};
use crate::part21::spelling::Liberty;
use crate::part21::{Encoding, Header};
use crate::schema::Schema;
use crate::store::{Arena, Cell, FormId, NameId, Record, Tag};
use crate::{InstanceIndex, Population};

pub(super) struct Assembler<'a> {
    population: Population,
    sections: Sections,
    short_names: &'a ShortNames,
    has_logical_items: bool,
    /// The line on which the next chunk starts.
    line: u32,
}

/// What the population calls the names and forms of one thread's lexicon. They are entered as the
/// file first uses them, so their numbers do not depend on which thread parsed what.
#[derive(Default)]
pub(super) struct Numbering {
    items: Vec<Option<NameId>>,
    keywords: Vec<Option<NameId>>,
    forms: Vec<Option<FormId>>,
}

#[inline]
fn renumber<T: Copy>(table: &mut Vec<Option<T>>, number: u32, enter: impl FnOnce() -> T) -> T {
    let number = number as usize;
    if table.len() <= number {
        table.resize(number + 1, None);
    }
    *table[number].get_or_insert_with(enter)
}

/// How far the cells of each tag move when a chunk's arena is put after another.
struct Shift([u32; Tag::BOUND]);

impl Shift {
    fn after(arena: &Arena) -> Self {
        let mut distances = [0; Tag::BOUND];
        Tag::IN_CELLS
            .into_iter()
            .for_each(|tag| distances[tag as usize] = arena.cells.len() as u32);
        Tag::IN_TEXT.into_iter().for_each(|tag| distances[tag as usize] = arena.text.len() as u32);
        Self(distances)
    }

    #[inline]
    fn apply(&self, cell: Cell) -> Cell {
        cell.moved(self.0[cell.tag_number()])
    }
}

impl<'a> Assembler<'a> {
    pub(super) fn new(
        schema: &'static Schema,
        short_names: &'a ShortNames,
        encoding: Option<Encoding>,
    ) -> Self {
        let mut population = Population::new(schema);
        population.envelope.header = Header::default();
        let has_logical_items = population.has_logical_items();
        Self {
            population,
            sections: Sections::new(encoding),
            short_names,
            has_logical_items,
            line: 1,
        }
    }

    pub(super) fn line(&self) -> u32 {
        self.line
    }

    pub(super) fn append(
        &mut self,
        chunk: &mut Chunk,
        numbering: &mut Numbering,
    ) -> Result<(), ReadError> {
        self.reserve(chunk)?;
        let first_cell = self.population.arena.cells.len() as u32;
        let shift = Shift::after(&self.population.arena);
        self.append_values(chunk, &shift, numbering)?;
        let Chunk { instances, events, lexicon, .. } = chunk;
        let mut done = 0;
        for Placed { event, line, after, taken } in events.drain(..) {
            self.append_instances(&instances[done..after], lexicon, first_cell, numbering)?;
            done = after;
            let line = self.line.saturating_add(line);
            self.population.envelope.spelling.note(taken, line);
            self.sections.enter(&mut self.population, event, line, |cell| shift.apply(cell))?;
        }
        self.append_instances(&instances[done..], lexicon, first_cell, numbering)?;
        self.line = self.line.saturating_add(chunk.line);
        Ok(())
    }

    /// The population, whose references are still ids.
    pub(super) fn finish(mut self) -> Population {
        self.sections.finish(&mut self.population);
        self.population
    }

    /// A file that is too large is an error, where growing in the usual way would abort.
    fn reserve(&mut self, chunk: &Chunk) -> Result<(), ReadError> {
        let Population { arena, records, ids, lines, .. } = &mut self.population;
        let (cells, text, count) =
            (chunk.arena.cells.len(), chunk.arena.text.len(), chunk.instances.len());
        let sizes = [(arena.cells.len(), cells), (arena.text.len(), text), (records.len(), count)];
        if sizes.iter().any(|&(used, more)| more >= Arena::CAPACITY - used) {
            let most = Arena::CAPACITY;
            return Err(ReadError::limit(format_args!(
                "the file has more than {most} values or bytes of text"
            )));
        }
        arena.cells.try_reserve(cells)?;
        arena.text.try_reserve(text)?;
        records.try_reserve(count)?;
        ids.try_reserve(count)?;
        Ok(lines.try_reserve(count)?)
    }

    fn append_values(
        &mut self,
        chunk: &Chunk,
        shift: &Shift,
        numbering: &mut Numbering,
    ) -> Result<(), ReadError> {
        let schema = self.population.schema();
        let Population { arena, names, .. } = &mut self.population;
        arena.text.push_str(&chunk.arena.text);
        arena.cells.extend(chunk.arena.cells.iter().map(|&cell| {
            let name = || chunk.lexicon.name(cell.low());
            if cell.is(Tag::Item) {
                let enter = || names.intern(schema, name());
                Cell::new(Tag::Item, renumber(&mut numbering.items, cell.low(), enter).0.into())
            } else if cell.is(Tag::Keyword) {
                let enter = || names.intern(schema, &self.short_names.expand(schema, name()));
                Cell::new(
                    Tag::Keyword,
                    renumber(&mut numbering.keywords, cell.low(), enter).0.into(),
                )
            } else {
                shift.apply(cell)
            }
        }));
        if names.len() > MAX_NAMES {
            return Err(ReadError::limit(format_args!(
                "the file has more than {MAX_NAMES} different enumeration items and types"
            )));
        }
        Ok(())
    }

    fn append_instances(
        &mut self,
        instances: &[Instance],
        lexicon: &Lexicon,
        first_cell: u32,
        numbering: &mut Numbering,
    ) -> Result<(), ReadError> {
        let is_aside = self.sections.is_aside(&self.population);
        for instance in instances {
            let line = self.line.saturating_add(instance.line);
            let enter = || self.enter_form(lexicon, instance.form);
            let mut form = renumber(&mut numbering.forms, instance.form, enter);
            if is_aside {
                form = self.population.forms.set_aside(form);
            }
            if form.get() > MAX_FORMS {
                let excess =
                    format_args!("the file has more than {MAX_FORMS} different forms of record");
                return Err(ReadError::limit(excess).on_line(line));
            }
            let population = &mut self.population;
            let index = InstanceIndex::new(population.index_bound());
            population.records.push(Record { form, start: first_cell + instance.start });
            population.ids.push(instance.id);
            population.lines.push(line);
            let mut taken = instance.taken;
            if instance.has_integer || instance.has_logical && self.has_logical_items {
                taken.add_if(population.conform(index), Liberty::IntegerForReal);
            }
            taken.add_if(population.form(index).is_unsorted(), Liberty::UnsortedParts);
            population.envelope.spelling.note(taken, line);
        }
        self.sections.pass_instances(&mut self.population);
        Ok(())
    }

    #[cold]
    fn enter_form(&mut self, lexicon: &Lexicon, number: u32) -> FormId {
        if number == Lexicon::BROKEN {
            return FormId::BROKEN;
        }
        let schema = self.population.schema();
        let (notation, parts) = lexicon.form(number);
        let parts = parts.map(|(keyword, len)| (self.short_names.expand(schema, keyword), len));
        self.population.forms.intern(schema, notation, parts.collect())
    }
}
