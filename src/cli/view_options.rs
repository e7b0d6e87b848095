//! The options that say what a drawing shows.

use anyhow::{Context, Result, bail};
use clap::{ArgGroup, Args};

use crate::history::{Specification, Values};
use crate::rule::Calculation;
use crate::view::{Bearing, Fill, Paper, Projection, View};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("kind").required(true)))]
pub(super) struct ViewOptions {
    /// A plan, cut at this height, such as 1.2 or 4ft; above the model, it is a roof plan
    #[arg(long, group = "kind", value_name = "HEIGHT", allow_hyphen_values = true, value_parser = length)]
    plan: Option<String>,
    /// A section: x=2, z=0, or X,Z:X,Z from the left of the sheet to its right
    #[arg(long, group = "kind", value_name = "LINE", allow_hyphen_values = true, value_parser = Line::parse)]
    section: Option<Line>,
    /// An elevation of this side: north, south-east, or degrees clockwise from north
    #[arg(long, group = "kind", value_name = "SIDE", allow_hyphen_values = true)]
    elevation: Option<Bearing>,
    /// An axonometric view from this side
    #[arg(long, group = "kind", value_name = "SIDE", num_args = 0..=1, default_missing_value = "south-east", allow_negative_numbers = true)]
    axonometric: Option<Bearing>,
    /// A view that is saved with the document; the other options change it
    #[arg(long, group = "kind", value_name = "NAME")]
    view: Option<String>,
    /// Look the other way at a section [default: east for x=, north for z=]
    #[arg(long)]
    reverse: bool,
    /// How far above the horizon the eye of an axonometric view is [default: isometric]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = tilt)]
    tilt: Option<f64>,
    /// 50 or 1:50 [default: the largest usual scale that fits the paper, or A4]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = View::parse_scale)]
    scale: Option<f64>,
    /// What the fill tells [default: plain]
    #[arg(long, value_enum, ignore_case = true)]
    fill: Option<Fill>,
    /// The size of the sheet [default: as large as the drawing needs]
    #[arg(long, value_enum, ignore_case = true)]
    paper: Option<Paper>,
    /// The title of the sheet
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
}

impl ViewOptions {
    pub fn view(&self, specification: &Specification) -> Result<View> {
        let tilt = Projection::ISOMETRIC_TILT;
        let values = specification.values();
        let height = self.plan.as_ref().map(|text| values.typed_length(text)).transpose();
        let projections = [
            height.context("--plan")?.map(|height| Projection::Plan { height }),
            self.section.as_ref().map(|line| line.section(&values)).transpose()?,
            self.elevation.map(|from| Projection::Elevation { from }),
            self.axonometric.map(|from| Projection::Axonometric { from, tilt }),
        ];
        let mut view = match projections.into_iter().flatten().next() {
            Some(projection) => View::of(projection),
            None => saved(specification, self.view.as_deref().unwrap_or_default())?,
        };
        match &mut view.projection {
            Projection::Section { looking, .. } if self.reverse => *looking = looking.turned(180.0),
            _ if self.reverse => bail!("--reverse is for sections"),
            _ => {}
        }
        match (&mut view.projection, self.tilt) {
            (Projection::Axonometric { tilt, .. }, Some(given)) => *tilt = given,
            (_, Some(_)) => bail!("--tilt is for axonometric views"),
            (_, None) => {}
        }
        Ok(View {
            name: self.title.clone().unwrap_or(view.name),
            projection: view.projection,
            fill: self.fill.unwrap_or(view.fill),
            scale: self.scale.or(view.scale),
            paper: self.paper.or(view.paper),
        })
    }
}

fn saved(specification: &Specification, name: &str) -> Result<View> {
    let views = &specification.views;
    if let Some(view) = views.iter().find(|view| view.is_called(name)) {
        return Ok(view.clone());
    }
    let known: Vec<_> = views.iter().map(|view| view.name.as_str()).collect();
    if known.is_empty() {
        bail!("there is no view `{name}`, nor any other");
    }
    bail!("there is no view `{name}`; there are: {}", known.join(", "))
}

fn tilt(text: &str) -> Result<f64, &'static str> {
    let degrees = Calculation::normalized(text).parse().ok();
    degrees
        .filter(|degrees| Projection::TILTS.contains(degrees))
        .ok_or("write degrees from -90 to 90")
}

/// Checks the spelling. What it comes to depends on the document.
fn length(text: &str) -> Result<String, &'static str> {
    let formula = Calculation::parse(&Calculation::normalized(text)).ok();
    let constant = formula.filter(|formula| formula.names().is_empty());
    constant.map(|_| text.to_owned()).ok_or("write a number, with or without a unit")
}

/// Where a section is cut, as it was typed.
#[derive(Clone, Debug)]
enum Line {
    AtX(String),
    AtZ(String),
    /// From the left of the sheet to its right.
    Through([[String; 2]; 2]),
}

impl Line {
    fn parse(text: &str) -> Result<Self, &'static str> {
        const SHAPE: &str = "write x=2, z=0, or two points as X,Z:X,Z";
        if let Some((axis, place)) = text.split_once('=') {
            return match axis.trim() {
                "x" | "X" => length(place).map(Self::AtX),
                "z" | "Z" => length(place).map(Self::AtZ),
                "y" | "Y" => Err("Y is up, so a cut at a height is a plan: use --plan"),
                _ => Err(SHAPE),
            };
        }
        let point = |text: &str| {
            let (x, z) = text.split_once(',').ok_or(SHAPE)?;
            Ok::<_, &str>([length(x)?, length(z)?])
        };
        let (left, right) = text.split_once(':').ok_or(SHAPE)?;
        Ok(Self::Through([point(left)?, point(right)?]))
    }

    fn section(&self, values: &Values) -> Result<Projection> {
        let metres = |text: &str| values.typed_length(text).context("--section");
        Ok(match self {
            Self::AtX(x) => Projection::Section { x: metres(x)?, z: 0.0, looking: Bearing::EAST },
            Self::AtZ(z) => Projection::Section { x: 0.0, z: metres(z)?, looking: Bearing::NORTH },
            Self::Through([[x, z], [right_x, right_z]]) => {
                let (x, z) = (metres(x)?, metres(z)?);
                let (across, along) = (metres(right_x)? - x, metres(right_z)? - z);
                if across == 0.0 && along == 0.0 {
                    bail!("--section: the two points are the same");
                }
                Projection::Section {
                    x,
                    z,
                    looking: Bearing::new(along.atan2(across).to_degrees()),
                }
            }
        })
    }
}
