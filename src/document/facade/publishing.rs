//! Requests about the saved views, and about what is published from a document.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Document;
use crate::cancel::Cancel;
use crate::document::analysis::SheetPreview;
use crate::document::background::Task;
use crate::document::error::DocumentError;
use crate::document::timeline::Grouping;
use crate::format::{FormatError, SheetFormat, quantities, report, write_atomically};
use crate::history::{Evaluation, Specification};
use crate::measure::{Quantities, Size};
use crate::objects::{Objects, broken_steps};
use crate::sheet::{Caption, Sheet, SheetError, usual_projections};
use crate::solid::Extent;
use crate::unit::Unit;
use crate::view::{Projection, View};
use crate::wording::capitalized;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Publication {
    /// Of the model as it is shown, in this format unless the file's name asks for another.
    Sheet(View, SheetFormat),
    /// Of the model as it is shown, as CSV.
    Quantities,
    /// Of all the hypotheses.
    Report,
}

impl Publication {
    pub fn extension(&self) -> &'static str {
        match self {
            Self::Sheet(_, format) => format.extension(),
            Self::Quantities => "csv",
            Self::Report => "html",
        }
    }
}

// Views belong to the whole document, and show whichever hypothesis and date are chosen.
impl Document {
    pub fn views(&self) -> &[View] {
        &self.specification().views
    }

    pub fn unit(&self) -> Unit {
        self.specification().units.current()
    }

    /// One projection of each kind that suits the model as it is shown.
    pub fn usual_projections(&self) -> [Projection; 4] {
        let extent = self.stage().map_or(Extent::EMPTY, |stage| {
            Extent::of(stage.map().darts().map(|dart| stage.map().point(dart)))
        });
        usual_projections(extent, self.unit())
    }

    /// Adds a view under a name that is still free, and returns its place.
    pub fn add_view(&mut self, projection: Projection) -> usize {
        let kind = capitalized(projection.word());
        let mut names =
            [kind.clone()].into_iter().chain((2..).map(|number| format!("{kind} {number}")));
        let name = names.find(|name| !self.views().iter().any(|view| view.is_called(name)));
        let view = View { name: name.unwrap_or_default(), ..View::of(projection) };
        self.edit("Add view", Grouping::Alone, |state| state.specification.views.push(view));
        self.views().len() - 1
    }

    pub fn change_view(&mut self, index: usize, view: View) {
        self.edit("Change view", Grouping::Gesture, |state| {
            state.specification.views[index] = view
        });
    }

    pub fn rename_view(&mut self, index: usize, name: &str) -> Result<(), DocumentError> {
        let name = name.trim().to_owned();
        if name.is_empty() {
            return Err(DocumentError::UnnamedView);
        }
        if self.views().iter().position(|view| view.is_called(&name)).is_some_and(|it| it != index)
        {
            return Err(DocumentError::ViewExists(name));
        }
        self.edit("Rename view", Grouping::Alone, |state| {
            state.specification.views[index].name = name
        });
        Ok(())
    }

    pub fn delete_view(&mut self, index: usize) {
        self.edit("Delete view", Grouping::Alone, |state| state.specification.views.remove(index));
    }

    fn caption(&self) -> Caption {
        let hypothesis =
            self.hypothesis().map(|at| self.specification().hypotheses[at].name.clone());
        Caption { hypothesis, date: self.date() }
    }

    /// Nothing at first. The front end is woken when there is an answer.
    pub fn sheet(&mut self, view: &View) -> Option<Arc<Result<SheetPreview, SheetError>>> {
        let caption = self.caption();
        self.analyses.sheet(view.clone(), caption, &self.evaluator)
    }

    /// The length, area or volume of the selection, once it is known.
    pub fn selection_size(&mut self) -> Option<Arc<Size>> {
        self.analyses.size(self.selection.picks().to_vec(), &self.evaluator)
    }

    /// Writes a file in the background. The result holds the warnings.
    pub fn publish(
        &self,
        path: PathBuf,
        publication: Publication,
    ) -> Task<Result<Vec<String>, FormatError>> {
        let printer = Printer {
            title: Path::new(&self.title).file_stem().unwrap_or_default().to_string_lossy().into(),
            whole: self.specification().clone(),
            shown: self.timeline().clone().at_date(self.date()),
            position: self.position(),
            caption: self.caption(),
            evaluation: self.blank(),
        };
        Task::spawn(self.waker(), move |cancel| {
            let printed = printer.print(&publication, &path, cancel);
            let (bytes, warnings) =
                printed.map_err(|it| FormatError::new(it.to_string()).in_file(&path))?;
            write_atomically(&path, &bytes)?;
            Ok(warnings)
        })
    }
}

/// What a publication needs of the document, on another thread.
struct Printer {
    title: String,
    whole: Specification,
    shown: Specification,
    position: usize,
    caption: Caption,
    evaluation: Evaluation,
}

impl Printer {
    /// The file's bytes, and warnings.
    fn print(
        mut self,
        publication: &Publication,
        path: &Path,
        cancel: &Cancel,
    ) -> Result<(Vec<u8>, Vec<String>), Box<dyn Error>> {
        if *publication == Publication::Report {
            let (page, warnings) =
                report::write(&self.title, &self.whole, &mut self.evaluation, cancel);
            return Ok((page.into_bytes(), warnings));
        }
        self.evaluation.update(&self.shown);
        let map = self.evaluation.map_at(self.position);
        let objects =
            Objects::read_at(&self.evaluation, &map, self.evaluation.past().start(self.position));
        let (bytes, mut warnings) = if let Publication::Sheet(view, offered) = publication {
            let (sheet, mut warnings) = Sheet::of(&objects, view, &self.caption, cancel)?;
            let format = SheetFormat::of_path(path).unwrap_or(*offered);
            (format.bytes(&sheet, &mut warnings)?, warnings)
        } else {
            let measured = Quantities::of(&objects, &map, cancel)?;
            (quantities::csv(&measured).into_bytes(), measured.warnings)
        };
        warnings.extend(broken_steps(&self.evaluation));
        Ok((bytes, warnings))
    }
}
