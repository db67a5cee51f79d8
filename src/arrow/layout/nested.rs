//! Lists, structs and maps.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use crate::arrow::cells::{Cell, Cells, Fill, Layout, Nested};
use crate::arrow::encode::slots::{Picks, SLACK, Slots};
use crate::arrow::encode::tiles::Tiles;
use crate::arrow::nulls::Nulls;
use crate::cell::encoder::Encoder;
use crate::cell::leaf::{Sink, Tag, tagged_word};
use crate::column::error::ColumnError;
use crate::column::offsets::Position;
use crate::key::Key;

impl<T: Nested> Layout for T {
    fn cell(&self, row: usize) -> Cell<'_> {
        Cell::Nested(self, row)
    }

    fn encode(&self, picks: Picks<'_>, nulls: Nulls<'_>, slots: &mut Slots<'_>) {
        let Some(tag) = self.tag_by_columns().filter(|_| picks.are_single()) else {
            return slots.write(picks, nulls, |row, slot| self.write(row, slot));
        };
        slots.open(picks, nulls, tag);
        let valid: Vec<_>;
        let picks = if nulls.any() {
            let unless_null = |rows: Range<usize>| match rows.clone().next() {
                Some(row) if !nulls.has(row) => rows,
                _ => 0..0,
            };
            valid = (0..slots.len()).map(|place| unless_null(picks.of(place))).collect();
            Picks::Ranges(&valid)
        } else {
            picks
        };
        self.encode_inside(picks, slots);
        slots.write(picks, Nulls::NONE, |_, slot| slot.tag(Tag::END));
    }

    fn in_bulk<'a>(
        &'a self,
        key: &'a Key,
        _: Range<usize>,
    ) -> Result<Option<Fill<'a>>, ColumnError> {
        let mut tiles = Tiles::new(key, self, self.nulls(), self.width());
        Ok(Some(Box::new(move |first, out| tiles.hash(first, out))))
    }
}

struct List<'a, F> {
    items: Cells<'a>,
    nulls: Nulls<'a>,
    /// The items of a row.
    range: F,
}

impl<F: Sync + Fn(usize) -> Range<usize>> Nested for List<'_, F> {
    fn walk(&self, row: usize, encoder: &mut Encoder<'_>) {
        encoder.open(Tag::LIST);
        self.items.walk((self.range)(row), encoder);
        encoder.close();
    }

    fn nulls(&self) -> Nulls<'_> {
        self.nulls
    }

    fn tag_by_columns(&self) -> Option<Tag> {
        Some(Tag::LIST)
    }

    fn encode_inside(&self, picks: Picks<'_>, slots: &mut Slots<'_>) {
        let items = |place| picks.of(place).next().map_or(0..0, &self.range);
        let items: Vec<_> = (0..slots.len()).map(items).collect();
        self.items.encode(Picks::Ranges(&items), slots);
    }
}

pub(in crate::arrow) fn list<'a, O: Position + Sync>(
    offsets: &'a [O],
    nulls: Nulls<'a>,
    items: Cells<'a>,
) -> Box<dyn Layout + 'a> {
    let range = |row: usize| offsets[row].index()..offsets[row + 1].index();
    Box::new(List { items, nulls, range })
}

pub(in crate::arrow) fn list_view<'a, O: Position + Sync>(
    offsets: &'a [O],
    sizes: &'a [O],
    nulls: Nulls<'a>,
    items: Cells<'a>,
) -> Box<dyn Layout + 'a> {
    let range = |row: usize| offsets[row].index()..offsets[row].index() + sizes[row].index();
    Box::new(List { items, nulls, range })
}

pub(in crate::arrow) fn fixed_size_list<'a>(
    size: usize,
    nulls: Nulls<'a>,
    items: Cells<'a>,
) -> Box<dyn Layout + 'a> {
    Box::new(List { items, nulls, range: move |row: usize| row * size..(row + 1) * size })
}

/// One cell from each of some arrays: a struct, the map of its names, or a table's row.
pub(in crate::arrow) struct Record<'a> {
    tag: Tag,
    nulls: Nulls<'a>,
    fields: Vec<Field<'a>>,
}

struct Field<'a> {
    /// The encoding of the name, if that counts, and then padding.
    name: Vec<u8>,
    cells: Cells<'a>,
}

impl<'a> Record<'a> {
    pub(in crate::arrow) fn in_order(tag: Tag, nulls: Nulls<'a>, fields: Vec<Cells<'a>>) -> Self {
        let fields = fields.into_iter().map(|cells| Field { name: Vec::new(), cells }).collect();
        Self { tag, nulls, fields }
    }

    /// # Errors
    ///
    /// A name that is there twice.
    pub(in crate::arrow) fn named<'n>(
        nulls: Nulls<'a>,
        mut fields: Vec<(&'n str, Cells<'a>)>,
    ) -> Result<Self, &'n str> {
        let start = |name: &str| tagged_word(Tag::STRING, name.len() as u64);
        // The order of the names' encodings, which settles that of the entries.
        fields.sort_unstable_by_key(|&(name, _)| (start(name), name));
        if let Some(pair) = fields.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(pair[0].0);
        }
        let fields = fields.into_iter().map(|(name, cells)| Field {
            name: [&start(name)[..], name.as_bytes(), &[0; SLACK]].concat(),
            cells,
        });
        Ok(Self { tag: Tag::MAP, nulls, fields: fields.collect() })
    }
}

impl Nested for Record<'_> {
    fn walk(&self, row: usize, encoder: &mut Encoder<'_>) {
        encoder.open(self.tag);
        for Field { name, cells } in &self.fields {
            if let Some(len) = name.len().checked_sub(SLACK) {
                encoder.write(&name[..len]);
            }
            cells.walk(row..row + 1, encoder);
        }
        encoder.close();
    }

    fn nulls(&self) -> Nulls<'_> {
        self.nulls
    }

    fn width(&self) -> usize {
        self.fields.len()
    }

    fn tag_by_columns(&self) -> Option<Tag> {
        Some(self.tag)
    }

    fn encode_inside(&self, picks: Picks<'_>, slots: &mut Slots<'_>) {
        for Field { name, cells } in &self.fields {
            if let Some(len) = name.len().checked_sub(SLACK) {
                slots.write(picks, Nulls::NONE, |_, slot| slot.write_front::<SLACK>(name, len));
            }
            cells.encode(picks, slots);
        }
    }
}

pub(in crate::arrow) struct Map<'a> {
    pub(in crate::arrow) offsets: &'a [i32],
    pub(in crate::arrow) nulls: Nulls<'a>,
    pub(in crate::arrow) keys: Cells<'a>,
    pub(in crate::arrow) values: Cells<'a>,
}

impl Nested for Map<'_> {
    fn walk(&self, row: usize, encoder: &mut Encoder<'_>) {
        let map = encoder.open_sorted(Tag::MAP);
        for entry in self.offsets[row] as usize..self.offsets[row + 1] as usize {
            encoder.start_entry();
            self.keys.walk(entry..entry + 1, encoder);
            self.values.walk(entry..entry + 1, encoder);
        }
        encoder.close_sorted(map);
    }

    fn nulls(&self) -> Nulls<'_> {
        self.nulls
    }
}
