//! The options that say what a drawing shows.

use anyhow::{Result, bail};
use clap::{ArgGroup, Args};

use crate::history::Specification;
use crate::rule::Calculation;
use crate::view::{Bearing, Fill, Paper, Projection, View};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("kind").required(true)))]
pub(super) struct ViewOptions {
    /// A plan, cut at this height; above the model, it is a roof plan
    #[arg(long, group = "kind", value_name = "HEIGHT", allow_hyphen_values = true, value_parser = number)]
    plan: Option<f64>,
    /// A section: x=2, z=0, or X,Z:X,Z from the left of the sheet to its right
    #[arg(long, group = "kind", value_name = "LINE", allow_hyphen_values = true, value_parser = section)]
    section: Option<Projection>,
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
        let projections = [
            self.plan.map(|height| Projection::Plan { height }),
            self.section,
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

fn number(text: &str) -> Result<f64, &'static str> {
    let number = Calculation::normalized(text).parse::<f64>().ok();
    number.filter(|number| number.is_finite()).ok_or("write a number")
}

fn tilt(text: &str) -> Result<f64, &'static str> {
    let degrees = number(text).ok().filter(|degrees| Projection::TILTS.contains(degrees));
    degrees.ok_or("write degrees from -90 to 90")
}

fn section(text: &str) -> Result<Projection, &'static str> {
    const SHAPE: &str = "write x=2, z=0, or two points as X,Z:X,Z";
    if let Some((axis, place)) = text.split_once('=') {
        return match axis.trim() {
            "x" | "X" => {
                Ok(Projection::Section { x: number(place)?, z: 0.0, looking: Bearing::EAST })
            }
            "z" | "Z" => {
                Ok(Projection::Section { x: 0.0, z: number(place)?, looking: Bearing::NORTH })
            }
            "y" | "Y" => Err("Y is up, so a cut at a height is a plan: use --plan"),
            _ => Err(SHAPE),
        };
    }
    let point = |text: &str| {
        let (x, z) = text.split_once(',').ok_or(SHAPE)?;
        Ok::<_, &str>((number(x)?, number(z)?))
    };
    let (left, right) = text.split_once(':').ok_or(SHAPE)?;
    let ((x, z), (right_x, right_z)) = (point(left)?, point(right)?);
    if (x, z) == (right_x, right_z) {
        return Err("the two points are the same");
    }
    let looking = Bearing::new((right_z - z).atan2(right_x - x).to_degrees());
    Ok(Projection::Section { x, z, looking })
}
