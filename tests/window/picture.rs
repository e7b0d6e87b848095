//! Reading screenshots.

/// In pixels of the screen.
pub type Point = [i32; 2];
pub type Rgb = [i32; 3];

#[derive(PartialEq)]
pub struct Picture(Vec<(Point, Rgb)>);

/// The rectangle around some pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub corner: Point,
    pub size: Point,
}

impl Extent {
    /// The point at shares of the width and the height.
    pub fn at(self, shares: [f64; 2]) -> Point {
        [0, 1].map(|axis| self.corner[axis] + (f64::from(self.size[axis]) * shares[axis]) as i32)
    }
}

impl Picture {
    pub fn new([left, top]: Point, width: i32, bytes: &[u8]) -> Self {
        let pixel = |(at, rgb): (i32, &[u8; 3])| {
            ([left + at % width, top + at / width], rgb.map(i32::from))
        };
        Self((0..).zip(bytes.as_chunks().0).map(pixel).collect())
    }

    pub fn color(&self, at: Point) -> Rgb {
        self.0.iter().find(|(point, _)| *point == at).unwrap().1
    }

    pub fn count(&self, test: fn(Rgb) -> bool) -> usize {
        self.0.iter().filter(|&&(_, color)| test(color)).count()
    }

    /// How many pixels are plainly not as in another picture of the same size.
    pub fn differences(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).filter(|(a, b)| differ(a.1, b.1)).count()
    }

    pub fn extent(&self, test: fn(Rgb) -> bool) -> Extent {
        extent(self.0.iter().filter(|&&(_, color)| test(color)).map(|&(point, _)| point).collect())
    }

    /// Where this differs from a picture of the bare background.
    pub fn model(&self, background: &Self) -> Extent {
        let pairs = self.0.iter().zip(&background.0);
        extent(pairs.filter(|(a, b)| differ(a.1, b.1)).map(|(a, _)| a.0).collect())
    }
}

fn differ(a: Rgb, b: Rgb) -> bool {
    (0..3).any(|channel| (a[channel] - b[channel]).abs() > 40)
}

fn extent(points: Vec<Point>) -> Extent {
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let corner = [0, 1].map(|axis| along(axis).min().expect("there are no such pixels"));
    Extent { corner, size: [0, 1].map(|axis| along(axis).max().unwrap() - corner[axis]) }
}

pub fn is_red([red, green, blue]: Rgb) -> bool {
    red > green.max(blue) + 70
}

pub fn is_green([red, green, blue]: Rgb) -> bool {
    green > red.max(blue) + 40
}

pub fn is_blue([red, green, blue]: Rgb) -> bool {
    blue > red + 70 && blue > green + 30
}
