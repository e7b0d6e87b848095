//! How an operation is used by pointing: handles to drag, a place to click, and another operation
//! for the picks that it does not fit. They never change what a step does with its parameters.

mod handle;
mod placement;
mod standing;
mod undeclared;

pub(crate) use self::handle::{Handle, HandleDeclaration, Part};
pub(crate) use self::placement::Placement;
pub(crate) use self::standing::{Footing, Standing};
use super::error::Checked;
use super::formula::{Machine, Memory, Scope};
use super::matching::Match;
use super::syntax::RuleText;
use super::{Bound, Effort, Pattern, Rule, Site};
use crate::gmap::{Dart, GMap, Visited};

#[derive(Debug)]
pub(crate) struct Controls {
    pub handles: Vec<HandleDeclaration>,
    pub placement: Option<Placement>,
    pub standing: Option<Standing>,
    /// The name of the operation that makes the step where this one does not fit.
    pub otherwise: Option<String>,
}

impl Controls {
    /// `scope` must hold the rule's `let`s.
    pub(super) fn compile(
        text: &RuleText,
        pattern: &Pattern,
        scope: &mut Scope<'_>,
    ) -> Checked<Self> {
        let mut handles: Vec<HandleDeclaration> = Vec::new();
        for handle in &text.handles {
            let name = &handle.parameter;
            if handles.iter().any(|earlier| earlier.parameter == name.text) {
                return Err(name.place.error(format!("`{}` has a handle already", name.text)));
            }
            handles.push(HandleDeclaration::compile(handle, text, scope)?);
        }
        let otherwise = text.otherwise.as_ref().map(|name| name.text.clone());
        let standing = match &text.standing {
            Some(point) => Some(Standing::compile(point, text)?),
            None => None,
        };
        if text.handles.is_empty() && text.placement.is_none() {
            return Ok(Self { standing, otherwise, ..undeclared::controls(text, pattern, scope) });
        }
        let placement = match &text.placement {
            Some(placement) => Some(Placement::compile(placement, text, pattern, scope)?),
            None => None,
        };
        Ok(Self { handles, placement, standing, otherwise })
    }

    /// Whether a parameter can be dragged, by a handle of its own or as part of the place.
    pub fn has_handle(&self, parameter: &str) -> bool {
        let mut placed = self.placement.iter().flat_map(Placement::parameters).flatten();
        self.handles.iter().any(|handle| handle.parameter == parameter)
            || placed.any(|name| name == parameter)
    }

    pub fn is_empty(&self) -> bool {
        self.handles.is_empty() && self.placement.is_none()
    }
}

impl Rule {
    /// The handles of a step at these darts, on the map as it was before the step. They are there
    /// even if a requirement fails, so that dragging can mend that.
    pub(crate) fn handles(&self, map: &GMap, hooks: &[Dart], arguments: &Bound) -> Vec<Handle> {
        let visited = &mut Visited::default();
        let rows = self.rows(map, hooks.first().copied(), None, visited);
        let Ok(found) = Match::find(self, map, hooks, rows, visited) else { return Vec::new() };
        let effort = Effort::default();
        let memory = Memory::new(effort.left());
        let site = Site::reading(map, arguments, &effort);
        let machine = &mut Machine::new(site, &self.bindings, &memory);
        let mut handles = Vec::new();
        for declaration in &self.controls.handles {
            handles.extend(declaration.handles(machine, &found, arguments));
        }
        if let Some(placement) = &self.controls.placement {
            let frame = machine.frame(hooks[placement.hook]);
            for handle in placement.handles(&frame, arguments) {
                if handles.iter().all(|declared| declared.parameter != handle.parameter) {
                    handles.push(handle);
                }
            }
        }
        // Formulas that were stopped have given values that mean nothing.
        handles.retain(|handle| effort.check().is_ok() && handle.can_be_dragged());
        handles
    }
}
