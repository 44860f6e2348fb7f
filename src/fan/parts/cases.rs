//! Splits a cone by which of some linear forms is largest.

use crate::base::cone::{Cone, Sign};
use crate::base::error::Result;
use crate::base::int::{Int, difference, dot};
use crate::base::monitor::Monitor;
use crate::base::number::scattered;
use itertools::Itertools;
use rayon::prelude::*;
use std::borrow::Cow;

type Form = Vec<Int>;

pub struct Cases {
    /// The forms that are largest on a part with an interior.
    pub forms: Vec<Form>,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub cone: Cone,
    /// The margins that cut it out of the whole, in order.
    pub cuts: Vec<Form>,
}

impl Cases {
    /// The first form is zero. The forms must differ, and the second must change its sign on the cone.
    /// A log may cite only the forms that have a case, so for one the parts are cut by those alone.
    pub fn of(forms: Vec<Form>, cone: &Cone, is_for_log: bool, monitor: &Monitor) -> Result<Self> {
        if let [zero, form] = &forms[..] {
            let [above, below] = cone.split(form, monitor)?;
            let below = Part { cone: below, cuts: vec![difference(zero, form)] };
            return Ok(Self { parts: vec![below, Part { cone: above, cuts: vec![form.clone()] }], forms });
        }
        let cases = Self::among(&forms, cone, monitor)?;
        if is_for_log && cases.forms.len() < forms.len() { Self::among(&cases.forms, cone, monitor) } else { Ok(cases) }
    }

    fn among(forms: &[Form], cone: &Cone, monitor: &Monitor) -> Result<Self> {
        // The best at the centre is the likeliest to show at once that a case is empty. The others
        // come in a scattered order, since in a sorted one nearly each would cut a little more off.
        let centre = cone.centre();
        let leader = forms.iter().max_by_key(|form| dot(form, &centre));
        let others = forms.iter().zip(0..).sorted_by_key(|&(_, position)| scattered(position));
        let rivals: Vec<&Form> = leader.into_iter().chain(others.map(|(form, _)| form)).collect();
        let parts = forms.par_iter().with_min_len(4).map(|form| where_largest(form, &rivals, cone, monitor));
        let parts: Vec<Option<Part>> = parts.collect::<Result<_>>()?;
        let (forms, parts) = forms.iter().zip(parts).filter_map(|(form, part)| Some((form.clone(), part?))).unzip();
        Ok(Self { forms, parts })
    }
}

/// The part of the cone where the form is at least each rival, if it has an interior.
fn where_largest(form: &[Int], rivals: &[&Form], cone: &Cone, monitor: &Monitor) -> Result<Option<Part>> {
    monitor.checkpoint()?;
    let (mut part, mut cuts) = (Cow::Borrowed(cone), Vec::new());
    for rival in rivals {
        let margin = difference(form, rival);
        match part.sign(&margin) {
            Sign::Zero | Sign::Positive => {}
            Sign::Negative => return Ok(None),
            Sign::Both => {
                let [above, _] = part.split(&margin, monitor)?;
                part = Cow::Owned(above);
                cuts.push(margin);
            }
        }
    }
    Ok(Some(Part { cone: part.into_owned(), cuts }))
}
