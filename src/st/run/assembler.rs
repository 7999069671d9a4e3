//! Hands out cells and labels, and collects the instructions of an image.

use std::collections::HashMap;
use std::sync::Arc;

use super::instruction::{Address, Indirect, Instruction, Target, pointer_to};
use super::{Image, Site};
use crate::st::check::{CheckedCode, CheckedPou, MOST_CELLS, Record, Statement};
use crate::st::error::{Error, Location, Result};
use crate::st::syntax::Role;
use crate::st::{Arithmetic, Work};

/// Instances within instances multiply the code.
const MOST_INSTRUCTIONS: usize = 2_000_000;

/// A function, or the body of one instance.
#[derive(Clone, Copy)]
pub struct Routine {
    /// The first cell of its variables.
    pub base: Address,
    pub entry: Target,
    pub link: Address,
}

pub struct Assembler<'a> {
    pub checked: &'a CheckedCode,
    pub arithmetic: Arithmetic,
    /// The first cell of the global variables, which follow the root's own.
    pub shared: Address,
    code: Vec<Instruction>,
    sites: Vec<Site>,
    memory: Vec<f64>,
    literals: HashMap<u64, Address>,
    /// The instruction that each label stands for.
    labels: Vec<Target>,
    /// By the POU's name and, for an instance, its first cell.
    routines: HashMap<(&'a str, Option<Address>), Routine>,
    untranslated: Vec<(&'a CheckedPou, Routine)>,

    // What follows describes the body being translated.
    pou: Arc<str>,
    at: Location,
    pub base: Address,
    /// Ends the body.
    pub leave: Instruction,
    /// For each enclosing loop, the label after it and the operations that a pass costs.
    pub loops: Vec<(Target, u64)>,
    /// Work that the next instruction will stand for.
    pub unbilled: Work,
    temporaries: Vec<Address>,
    temporaries_in_use: usize,
}

pub fn assemble(checked: &CheckedCode, root: &CheckedPou, arithmetic: Arithmetic) -> Result<Image> {
    let mut assembler = Assembler {
        checked,
        arithmetic,
        shared: root.record.initial.len() as Address,
        code: Vec::new(),
        sites: Vec::new(),
        memory: [&root.record.initial[..], &checked.globals.shared].concat(),
        literals: HashMap::new(),
        labels: Vec::new(),
        routines: HashMap::new(),
        untranslated: Vec::new(),
        pou: "".into(),
        at: Location {
            file: "".into(),
            line: 0,
        },
        base: 0,
        leave: Instruction::Halt,
        loops: Vec::new(),
        unbilled: Work::default(),
        temporaries: Vec::new(),
        temporaries_in_use: 0,
    };
    let mut in_outs = HashMap::new();
    for field in root
        .record
        .fields
        .iter()
        .filter(|field| field.role == Role::InOut)
    {
        let address = assembler.allocate(&field.ty.default_cells()) as usize;
        assembler.memory[field.offset] = pointer_to(address);
        in_outs.insert(field.offset, address);
    }
    assembler.translate(&root.record, &root.body, 0, Instruction::Halt);
    while let Some((pou, Routine { base, entry, link })) = assembler.untranslated.pop() {
        if assembler.code.len() > MOST_INSTRUCTIONS || assembler.memory.len() > MOST_CELLS {
            return Err(Error::new(format!(
                "`{}` is too large to run",
                root.record.name
            )));
        }
        assembler.place_label(entry);
        assembler.translate(&pou.record, &pou.body, base, Instruction::Return { link });
    }

    let Assembler {
        mut code,
        sites,
        memory,
        labels,
        ..
    } = assembler;
    for target in code.iter_mut().filter_map(Instruction::target_mut) {
        *target = labels[*target as usize];
    }
    let mut operations_before = vec![0];
    operations_before.extend(sites.iter().scan(0, |sum, site| {
        *sum += site.work.operations.cast_signed();
        Some(*sum)
    }));
    Ok(Image {
        root: Arc::clone(&root.record),
        code,
        sites,
        operations_before,
        memory,
        in_outs,
    })
}

impl Assembler<'_> {
    fn translate(
        &mut self,
        record: &Record,
        body: &[Statement],
        base: Address,
        leave: Instruction,
    ) {
        self.pou = record.name.as_str().into();
        self.base = base;
        self.leave = leave;
        // A caller's intermediate results must survive the call.
        self.temporaries.clear();
        if let Some(result) = record.result() {
            self.reset(
                base + result.offset as Address,
                &record.initial[result.offset..],
            );
        }
        self.body(body);
        self.emit(leave);
    }

    fn reset(&mut self, first: Address, initial: &[f64]) {
        let instruction = if let [value] = *initial {
            Instruction::Move {
                to: first,
                from: self.literal(value),
            }
        } else {
            let from = self.allocate(initial);
            Instruction::Copy {
                to: self.fixed(first),
                from: self.fixed(from),
                cells: initial.len() as u32,
            }
        };
        self.emit(instruction);
    }

    /// The routine of a function, or of the instance that starts at `instance`.
    pub fn routine(&mut self, record: &Record, instance: Option<Address>) -> Routine {
        let pou = &self.checked.pous[&record.name];
        let key = (pou.record.name.as_str(), instance);
        if let Some(&routine) = self.routines.get(&key) {
            return routine;
        }
        let routine = Routine {
            base: instance.unwrap_or_else(|| self.allocate(&record.initial)),
            entry: self.label(),
            link: self.allocate(&[0.0]),
        };
        self.routines.insert(key, routine);
        self.untranslated.push((pou, routine));
        routine
    }

    /// Starts a statement or a condition, which needs no intermediate result of an earlier one.
    pub fn start(&mut self, at: &Location) {
        self.at = at.clone();
        self.temporaries_in_use = 0;
    }

    pub fn charge(&mut self, operations: u64) {
        self.unbilled.operations += operations;
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.code.push(instruction);
        let work = std::mem::take(&mut self.unbilled);
        self.sites.push(Site {
            pou: Arc::clone(&self.pou),
            at: self.at.clone(),
            work,
            passes: None,
        });
    }

    /// Tells how often the loop runs that the last instruction closes.
    pub fn note_passes(&mut self, passes: u64) {
        if let Some(site) = self.sites.last_mut() {
            site.passes = Some(passes);
        }
    }

    pub fn label(&mut self) -> Target {
        self.labels.push(0);
        (self.labels.len() - 1) as Target
    }

    /// Makes `label` stand for the next instruction.
    pub fn place_label(&mut self, label: Target) {
        debug_assert_eq!(
            self.unbilled,
            Work::default(),
            "a jump would pay for work that it skips"
        );
        self.labels[label as usize] = self.code.len() as Target;
    }

    pub fn allocate(&mut self, initial: &[f64]) -> Address {
        let address = self.memory.len() as Address;
        self.memory.extend_from_slice(initial);
        address
    }

    pub fn literal(&mut self, value: f64) -> Address {
        *self.literals.entry(value.to_bits()).or_insert_with(|| {
            self.memory.push(value);
            (self.memory.len() - 1) as Address
        })
    }

    /// A fixed address in the form of a computed one.
    pub fn fixed(&mut self, offset: Address) -> Indirect {
        Indirect {
            pointer: self.literal(pointer_to(0)),
            offset,
        }
    }

    /// A cell that keeps its value until the next `start`.
    pub fn temporary(&mut self) -> Address {
        if self.temporaries_in_use >= self.temporaries.len() {
            let address = self.allocate(&[0.0]);
            self.temporaries.push(address);
        }
        self.temporaries_in_use += 1;
        self.temporaries[self.temporaries_in_use - 1]
    }
}
