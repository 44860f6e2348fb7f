//! That a class of terms is linear on a cone, and what is then left of the goal.

use super::combination::{Accumulator, Slot, Term, difference};
use super::goal::Goal;
use super::rebuild::piece_at;
use crate::base::cone::Cone;
use crate::base::error::Result;
use crate::base::int::ONE;
use crate::base::monitor::Monitor;

pub struct Lemma {
    /// The class less the form. It is to be proved zero.
    pub goal: Goal,
    form: Vec<Term>,
}

impl Lemma {
    /// That the class is one of its own linear pieces throughout the cone.
    pub fn of(class: Goal, cone: &Cone, monitor: &Monitor) -> Result<Self> {
        let form = piece_at(&class, &cone.centre(), monitor)?;
        Ok(Self { goal: Goal { sum: difference(&class.sum, &form), ..class }, form })
    }
}

/// A goal, with linear forms in place of some classes.
pub struct Rest<'a> {
    goal: &'a Goal,
    sum: Accumulator,
    is_replaced: Vec<bool>,
}

impl<'a> Rest<'a> {
    pub fn of(goal: &'a Goal) -> Self {
        let mut sum = Accumulator::default();
        sum.add(&ONE, &goal.sum);
        Self { goal, sum, is_replaced: vec![false; goal.atoms.slots()] }
    }

    pub fn replace(&mut self, class: &[Slot], lemma: &Lemma) {
        class.iter().for_each(|&atom| self.is_replaced[atom] = true);
        self.sum.add(&ONE, &lemma.form);
    }

    pub fn into_goal(mut self) -> Goal {
        let mut sum = self.sum.take();
        sum.retain(|&(slot, _)| !self.is_replaced[slot]);
        Goal::new(self.goal.atoms.clone(), sum)
    }
}
