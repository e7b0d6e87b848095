//! A step that shows a reference.

use std::sync::Arc;

use super::{Attachment, Step};
use crate::reference::{Pose, ReferenceFile, Source};

impl Step {
    pub(crate) fn reference(&self) -> Option<&Arc<ReferenceFile>> {
        match &self.attachment {
            Some(Attachment::Reference(file)) => Some(file),
            _ => None,
        }
    }

    /// Does nothing to a step of another kind.
    pub(crate) fn change_reference(&mut self, change: impl FnOnce(&mut ReferenceFile)) {
        if let Some(Attachment::Reference(file)) = &mut self.attachment {
            change(Arc::make_mut(file));
        }
    }

    /// A label that is only the name of the file follows it.
    pub(crate) fn replace_source(&mut self, source: Arc<Source>) {
        if self.reference().is_some_and(|file| self.label() == Some(&file.source.name)) {
            self.set_label(&source.name);
        }
        self.change_reference(|file| file.source = source);
    }

    pub(crate) fn set_pose(&mut self, pose: Pose) {
        for (parameter, value) in pose.arguments() {
            self.set_argument(parameter, value);
        }
    }
}
