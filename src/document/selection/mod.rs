//! What the next step would be made of: the picked cells, and the parameters set in the palette.
//! It reads the maps that it is handed, and changes no specification.

mod aim;
mod pick;
mod question;
mod spot;
mod steps;

use std::collections::BTreeMap;

use glam::DVec3;

use self::aim::aim;
pub(super) use self::aim::{Aim, takes_several};
pub(crate) use self::pick::{Mode, Pick};
pub(super) use self::question::Question;
use self::spot::Spot;
pub(super) use self::steps::choose_step;
use super::error::AimError;
use crate::gmap::{Dart, GMap, Value, Visited};
use crate::rule::{Arguments, Operation};

pub(super) struct Selection {
    mode: Mode,
    picks: Vec<Pick>,
    spots: Vec<Spot>,
    question: Option<Question>,
    /// The parameters that the user has set for the next step of each operation.
    drafts: BTreeMap<String, Arguments>,
    /// The formulas that stand in place of some of those, by operation and parameter.
    draft_formulas: BTreeMap<String, BTreeMap<String, String>>,
    /// The aim of each operation that was asked about since the picks or the map changed.
    aims: BTreeMap<String, Aim>,
    visited: Visited,
}

impl Selection {
    pub fn new() -> Self {
        Self {
            mode: Mode::Face,
            picks: Vec::new(),
            spots: Vec::new(),
            question: None,
            drafts: BTreeMap::new(),
            draft_formulas: BTreeMap::new(),
            aims: BTreeMap::new(),
            visited: Visited::default(),
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Drops the picks, unless they answer a question.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode && self.question.is_none() {
            self.set_picks(Vec::new());
        }
        self.mode = mode;
    }

    pub fn picks(&self) -> &[Pick] {
        &self.picks
    }

    pub fn set_picks(&mut self, picks: Vec<Pick>) {
        self.picks = picks;
        self.aims.clear();
    }

    pub fn contains(&self, pick: Pick, map: &GMap) -> bool {
        self.picks.iter().any(|old| old.is_same_cell(pick, map))
    }

    /// A click on a dart's cell, or on nothing. With `is_added`, or in answer to a question, the
    /// other picks stay, and a cell that is picked already is dropped.
    pub fn click(&mut self, pick: Option<Pick>, is_added: bool, map: &GMap) {
        self.aims.clear();
        if !is_added && self.question.is_none() {
            self.picks.clear();
        }
        let Some(pick) = pick.filter(|pick| map.contains(pick.dart)) else { return };
        match self.picks.iter().position(|old| old.is_same_cell(pick, map)) {
            Some(index) => _ = self.picks.remove(index),
            None => self.picks.push(pick),
        }
    }

    /// Moves the last pick to another dart.
    pub fn walk(&mut self, to: Pick) {
        self.picks.pop();
        self.picks.push(to);
        self.aims.clear();
    }

    /// Keeps the picks that a newly evaluated map still has.
    pub fn follow(&mut self, map: &GMap) {
        self.picks.retain(|pick| map.contains(pick.dart));
        self.aims.clear();
    }

    /// Drops the picks, and hands back the question that this ends.
    pub fn clear(&mut self) -> Option<Question> {
        self.set_picks(Vec::new());
        let question = self.question.take()?;
        self.mode = question.mode_before;
        Some(question)
    }

    /// Whether each pick is of the kind that the operation's hook at its place takes.
    pub fn is_start_for(&self, operation: &Operation) -> bool {
        self.picks.iter().zip(operation.hooks()).all(|(pick, &hook)| pick.mode.serves(hook))
    }

    pub fn question(&self) -> Option<&Question> {
        self.question.as_ref()
    }

    /// Begins a question, with the picks that answer its first part.
    pub fn ask(&mut self, question: Question, answered: Vec<Pick>) {
        self.question = Some(question);
        self.set_picks(answered);
    }

    /// What the user is asked to pick.
    pub fn prompt(&self) -> Option<String> {
        self.question.as_ref()?.prompt(self.picks.len())
    }

    /// Gives the question once it has all its picks. Until then, sets the mode for the next one.
    pub fn advance_question(&mut self) -> Option<Question> {
        let question = self.question.as_ref()?;
        if let Some(mode) = question.next_mode(self.picks.len()) {
            self.mode = mode;
            return None;
        }
        Some(question.clone())
    }

    /// The darts for a question's answer. If it does not fit, its last pick is asked for again.
    pub fn aim_answer(&mut self, operation: &Operation, arguments: &Arguments, map: &GMap) -> Aim {
        let aim = self.aim_afresh(operation, arguments, map);
        if aim.is_err() {
            self.picks.pop();
        }
        aim
    }

    pub fn known_aim(&self, operation: &Operation) -> Option<&Aim> {
        self.aims.get(operation.name())
    }

    pub fn remember_aim(&mut self, operation: &Operation, aim: Aim) {
        self.aims.insert(operation.name().to_owned(), aim);
    }

    pub fn aim_afresh(&mut self, operation: &Operation, arguments: &Arguments, map: &GMap) -> Aim {
        aim(map, operation, arguments, &self.picks, &mut self.visited)
    }

    /// Aims on an `earlier` map, at what it has of the cells that are picked on `map`.
    pub fn aim_earlier(
        &mut self,
        operation: &Operation,
        arguments: &Arguments,
        map: &GMap,
        earlier: &GMap,
    ) -> Aim {
        let mut picks = Vec::new();
        for pick in &self.picks {
            let cell = map.orbit(pick.dart, pick.mode.orbit_type());
            let dart = cell.into_iter().find(|&dart| earlier.contains(dart));
            picks.push(Pick { dart: dart.ok_or(AimError::NotThere)?, mode: pick.mode });
        }
        aim(earlier, operation, arguments, &picks, &mut self.visited)
    }

    /// Notes where a face was clicked. The spots of the faces that are picked already stay.
    pub fn note_spot(&mut self, map: &GMap, face: Dart, point: DVec3, toward_eye: DVec3) {
        let clicked = Pick { dart: face, mode: Mode::Face };
        let mut spots = std::mem::take(&mut self.spots);
        spots.retain(|spot| self.contains(spot.face, map) && !spot.face.is_same_cell(clicked, map));
        spots.extend(Spot::new(map, clicked, point, toward_eye));
        self.spots = spots;
        self.aims.clear();
    }

    pub fn forget_spots(&mut self) {
        self.spots.clear();
    }

    /// The parameters that the next step of an operation will get. `map` is the one that is shown.
    pub fn draft(&self, operation: &Operation, map: Option<&GMap>) -> Arguments {
        let mut arguments = self.as_set(operation);
        if let Some(spot) = map.and_then(|map| self.spot_for(operation, map)) {
            spot.place(operation, &mut arguments);
        }
        arguments
    }

    /// The click on the face of an operation's place. A step on many faces at once has none.
    fn spot_for(&self, operation: &Operation, map: &GMap) -> Option<&Spot> {
        let placement = operation.guard.controls.placement.as_ref()?;
        if self.picks.len() != operation.hooks().len() {
            return None;
        }
        self.spots.iter().find(|spot| self.picks[placement.hook].is_same_cell(spot.face, map))
    }

    pub fn set_draft(&mut self, operation: &Operation, parameter: &str, value: Value) {
        for spot in &mut self.spots {
            spot.overrule(parameter);
        }
        let mut arguments = self.as_set(operation);
        arguments.insert(parameter.to_owned(), value);
        self.drafts.insert(operation.name().to_owned(), arguments);
        if let Some(formulas) = self.draft_formulas.get_mut(operation.name()) {
            formulas.remove(parameter);
        }
        self.aims.remove(operation.name());
    }

    pub fn forget_draft_formulas(&mut self) {
        self.draft_formulas.clear();
    }

    pub fn draft_formulas(&self, operation: &Operation) -> Option<&BTreeMap<String, String>> {
        self.draft_formulas.get(operation.name())
    }

    pub fn set_draft_formula(&mut self, operation: &Operation, parameter: &str, formula: String) {
        let formulas = self.draft_formulas.entry(operation.name().to_owned()).or_default();
        formulas.insert(parameter.to_owned(), formula);
        self.aims.remove(operation.name());
    }

    fn as_set(&self, operation: &Operation) -> Arguments {
        match self.drafts.get(operation.name()) {
            Some(drafted) if operation.bind(drafted).is_ok() => drafted.clone(),
            _ => operation.defaults(),
        }
    }
}
