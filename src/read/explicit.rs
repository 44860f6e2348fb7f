//! Explicit claims in a document: about functions with `variables`, about polytopes with `dimension`.

use super::document::{Node, OtherKeys, Value};
use super::expression;
use super::flaw::Read;
use super::reading::Reading;
use super::scope::Scope;
use super::tokens::{Kind, tokens};
use crate::base::limits::DIMENSION;
use crate::claim::equation::{Equation, Subject, numbered_variables};
use crate::claim::expression::Expressions;
use crate::claim::{Claim, Sides, Statement};
use hashbrown::HashMap;
use itertools::Itertools;
use std::borrow::Cow;

pub fn read(root: &Node, reading: &Reading) -> Read<Claim> {
    let keys = ["version", "name", "source", "variables", "dimension", "define", "claim"];
    let [version, name, source, variables, dimension, define, claim] =
        root.fields("a claim", keys, OtherKeys::Refuse)?;
    reading.check_version(version)?;
    let (subject, variables, mut scope) = match (variables, dimension) {
        (Some(variables), None) => {
            let variables = names(&variables)?;
            let scope = Scope::of_functions(Expressions::new(variables.len()), &variables);
            (Subject::Functions, variables, scope)
        }
        (None, Some(dimension)) => {
            let dimension = dimension.count("the dimension", 1..=DIMENSION)?;
            (Subject::Polytopes, numbered_variables(dimension), Scope::of_polytopes(dimension))
        }
        _ => {
            let remedy = "give `variables: [x, y]` for functions, or `dimension: 2` for polytopes";
            return Err(root.flaw("the claim needs exactly one of `variables` and `dimension`", remedy));
        }
    };
    if let Some(define) = define.filter(|node| !matches!(node.value, Value::Null)) {
        read_definitions(&define, &mut scope, reading)?;
    }
    let claim = claim.ok_or_else(|| root.missing("claim", "\"max(x, y) = relu(x - y) + y\""))?;
    let text = claim.text("an equation")?;
    let sides = expression::equation(text, &mut scope, &reading.numbers).map_err(|flaw| flaw.at(claim.offset))?;
    let (left, right) = text.split_once('=').unwrap_or_default();
    let written = Sides { left, right: right.trim_start_matches('=') }.map(|side| side.split_whitespace().join(" "));
    reading.claim(
        name,
        source,
        Statement::Explicit(Equation::new(subject, variables, scope.expressions, vec![sides], written)),
    )
}

/// A list of variables, or one text that lists them.
pub fn names(node: &Node) -> Read<Vec<String>> {
    let written: Vec<(String, usize)> = match node.as_text() {
        Some(text) => {
            text.split([',', ' ']).filter(|name| !name.is_empty()).map(|name| (name.to_owned(), node.offset)).collect()
        }
        None => {
            let name = |item: &Node| Ok((item.text("a name")?.trim().to_owned(), item.offset));
            node.list("a list of names")?.iter().map(name).collect::<Read<_>>()?
        }
    };
    if !(1..=DIMENSION).contains(&written.len()) {
        return Err(node.flaw(format!("there are {} variables", written.len()), format!("list from 1 to {DIMENSION}")));
    }
    let mut names = Vec::new();
    for (name, offset) in written {
        Scope::check_new_name(&name, names.contains(&name)).map_err(|flaw| flaw.at(offset))?;
        names.push(name);
    }
    Ok(names)
}

struct Definition<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    offset: usize,
}

/// Definitions may stand in any order. Each is read after those that it uses.
fn read_definitions(define: &Node, scope: &mut Scope, reading: &Reading) -> Read<()> {
    let entries = define.map("definitions")?;
    let mut definitions = Vec::new();
    for (key, value) in entries.iter().tuples() {
        let name = key.text("a name")?;
        scope.declare(name).map_err(|flaw| flaw.at(key.offset))?;
        // Without quotes, YAML takes the point [1,0] for a list.
        let text = match value.list("") {
            Ok(items) => {
                format!("[{}]", items.iter().map(|item| item.text("a coordinate")).collect::<Read<Vec<_>>>()?.join(","))
                    .into()
            }
            Err(_) => value.text("an expression")?.into(),
        };
        definitions.push(Definition { name, text, offset: value.offset });
    }
    for Definition { name, text, offset } in in_order_of_use(&definitions)? {
        let meaning = expression::quantity(text, scope, &reading.numbers).map_err(|flaw| flaw.at(*offset))?;
        scope.define(name, meaning);
    }
    Ok(())
}

/// A depth-first search with its own stack, since a chain of definitions can be very long.
fn in_order_of_use<'a>(definitions: &'a [Definition]) -> Read<Vec<&'a Definition<'a>>> {
    let indices: HashMap<&str, usize> = definitions.iter().map(|definition| definition.name).zip(0..).collect();
    let visit = |index: usize| -> Read<_> {
        let words = tokens(&definitions[index].text).map_err(|flaw| flaw.at(definitions[index].offset))?;
        Ok((
            index,
            words
                .into_iter()
                .filter(|word| word.kind == Kind::Name)
                .filter_map(|word| Some((*indices.get(word.text)?, word))),
        ))
    };
    let (mut begun, mut finished, mut order) =
        (vec![false; definitions.len()], vec![false; definitions.len()], Vec::new());
    for first in 0..definitions.len() {
        let mut path = if std::mem::replace(&mut begun[first], true) { Vec::new() } else { vec![visit(first)?] };
        while let Some((index, uses)) = path.last_mut() {
            let index = *index;
            match uses.find(|&(used, _)| !finished[used]) {
                Some((used, word)) if begun[used] => {
                    let cycle = path.iter().map(|(index, _)| *index).skip_while(|&index| index != used);
                    let mut names: Vec<&str> = cycle.map(|index| definitions[index].name).take(9).collect();
                    names.iter_mut().skip(8).for_each(|name| *name = "...");
                    let cause = format!("the definitions form a cycle: {} uses {}", names.join(" uses "), word.text);
                    return Err(word.flaw(cause, "no name may depend on itself").at(definitions[index].offset));
                }
                Some((used, _)) => {
                    begun[used] = true;
                    path.push(visit(used)?);
                }
                None => {
                    finished[index] = true;
                    order.push(&definitions[index]);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}
