//! Resolves every name and checks every type, once.

mod calls;
mod declarations;
mod expressions;
mod places;
mod standard;
mod statements;
mod tree;
mod types;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use tree::*;
pub use types::*;

use super::error::Result;
use super::syntax::{Declaration, Kind, Name, Role};

/// How long a chain of calls, or of declarations that need each other, may be.
const LONGEST_CHAIN: usize = 48;

/// Everything that the sources declare.
#[derive(Debug)]
pub struct CheckedCode {
    pub globals: Globals,
    pub pous: BTreeMap<String, CheckedPou>,
}

/// What the global names mean.
#[derive(Debug, Default)]
pub struct Globals {
    /// By the name in capitals.
    meanings: HashMap<String, (Name, Global)>,
    /// The values of all constants, local ones too. Every instance reads this one copy.
    pub constants: Vec<f64>,
    /// The initial values of the stand-ins' global variables. Each running instance gets a copy.
    pub shared: Vec<f64>,
}

#[derive(Clone, Debug)]
enum Global {
    Type(Type),
    Field(Field),
    Pou(Arc<Record>),
}

#[derive(Debug)]
pub struct CheckedPou {
    pub record: Arc<Record>,
    pub body: Vec<Statement>,
}

pub fn check(declarations: &[Declaration]) -> Result<CheckedCode> {
    let globals = declarations::resolve(declarations)?;
    let mut pous = BTreeMap::new();
    let mut callees = BTreeMap::new();
    for declaration in declarations {
        if let Declaration::Unit(unit) = declaration
            && unit.kind != Kind::Struct
            && let Global::Pou(record) = globals.find(&unit.name)?
        {
            let mut checker = statements::Checker::new(&globals, record);
            let body = checker.body(&unit.body)?;
            callees.insert(unit.name.text.clone(), checker.callees);
            let record = Arc::clone(record);
            pous.insert(unit.name.text.clone(), CheckedPou { record, body });
        }
    }
    calls::refuse_recursion(&callees)?;
    Ok(CheckedCode { globals, pous })
}

impl Globals {
    fn find(&self, name: &Name) -> Result<&Global> {
        let Some((declared, meaning)) = self.meanings.get(&name.key()) else {
            return name.fail(format!("`{}` is not declared", name.text));
        };
        name.must_be_spelt(&declared.text)?;
        Ok(meaning)
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.meanings
            .values()
            .filter_map(|(_, meaning)| match meaning {
                Global::Field(field) => Some(field),
                _ => None,
            })
    }
}

impl CheckedCode {
    pub fn constant_array_bytes(&self) -> usize {
        let local = self.pous.values().flat_map(|pou| &pou.record.fields);
        let mut bytes_by_name = HashMap::new();
        for field in local.chain(self.globals.fields()) {
            if field.role == Role::Constant && matches!(field.ty, Type::Array(_)) {
                let bytes = bytes_by_name.entry(field.name.key()).or_insert(0);
                *bytes = field.ty.bytes().max(*bytes);
            }
        }
        bytes_by_name.values().sum()
    }
}
