//! The footprints of Delft, as flat faces in a model.

use std::fmt::Write;

use glam::DVec2;
use palimpsest::gmap::Dart;
use palimpsest::naming::StepId;

use super::{Arguments, SIDE, VOLUME, Workshop, area_vector, corners, outline, point, shared};

/// Each polygon lies this far above the one before it, so that neighbours are not sewn together.
const SPACING: f64 = 0.1;

pub struct Polygon {
    /// The outer ring is first. No point is repeated.
    pub rings: Vec<Vec<DVec2>>,
    pub building: usize,
}

pub struct Town {
    pub polygons: Vec<Polygon>,
    /// For each building, the volume that CGAL finds under a hip roof of 45°.
    pub roof_volumes: Vec<f64>,
}

impl Polygon {
    pub fn area(&self) -> f64 {
        let area = |ring: &Vec<DVec2>| {
            let points: Vec<_> = ring.iter().map(|&point| (point - ring[0]).extend(0.0)).collect();
            area_vector(&points).length()
        };
        area(&self.rings[0]) - self.rings[1..].iter().map(area).sum::<f64>()
    }

    /// Faces that cover it, by the numbers of its points. A face of an OBJ file has no holes.
    fn faces(&self) -> Vec<Vec<usize>> {
        if let [ring] = self.rings.as_slice() {
            return vec![(0..ring.len()).collect()];
        }
        let start_of = |ring: usize| self.rings[..ring].iter().map(Vec::len).sum();
        let holes: Vec<usize> = (1..self.rings.len()).map(start_of).collect();
        let points = self.rings.iter().flatten().map(|&it| (it - self.rings[0][0]).to_array());
        let mut triangles = Vec::new();
        earcut::Earcut::new().earcut(points, &holes, &mut triangles);
        triangles.chunks(3).map(<[usize]>::to_vec).collect()
    }
}

impl Town {
    pub fn delft() -> Option<Self> {
        let text = std::fs::read_to_string(shared("plans/delft.geojson")?).unwrap();
        let file: serde_json::Value = serde_json::from_str(&text).unwrap();
        let mut town = Self { polygons: Vec::new(), roof_volumes: Vec::new() };
        for (building, feature) in file["features"].as_array().unwrap().iter().enumerate() {
            town.roof_volumes.push(feature["properties"]["roof_volume"].as_f64().unwrap());
            let polygons: Vec<Vec<Vec<[f64; 2]>>> =
                serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
            let ring = |points: &Vec<[f64; 2]>| points[1..].iter().map(|&it| it.into()).collect();
            for rings in polygons {
                town.polygons.push(Polygon { rings: rings.iter().map(ring).collect(), building });
            }
        }
        Some(town)
    }

    /// A model of the footprints in their survey coordinates, with one step that roofs them all.
    pub fn roofed(&self, arguments: Arguments<'_>) -> (Workshop, StepId) {
        let (mut text, mut first) = (String::new(), 1);
        for (level, polygon) in self.polygons.iter().enumerate() {
            for point in polygon.rings.iter().flatten() {
                writeln!(text, "v {} {} {}", point.x, level as f64 * SPACING, -point.y).unwrap();
            }
            for face in polygon.faces() {
                let numbers: Vec<_> = face.iter().map(|at| (first + at).to_string()).collect();
                writeln!(text, "f {}", numbers.join(" ")).unwrap();
            }
            first += polygon.rings.iter().map(Vec::len).sum::<usize>();
        }
        let mut shop = Workshop::of(text);
        let roof = shop.add_at_all("Roof", &shop.map().orbits(SIDE), arguments);
        (shop, roof)
    }

    /// The volume of each closed solid. The roofs are made in the order of their polygons.
    pub fn volumes(&self, shop: &Workshop) -> Vec<f64> {
        let (map, mut volumes) = (shop.map(), Vec::new());
        for solid in map.orbits(VOLUME) {
            if map.orbit(solid, VOLUME).iter().any(|&dart| map.alpha(dart, 2) == dart) {
                continue;
            }
            let origin = point(map, solid);
            let (mut seen, mut waiting) = (std::collections::HashSet::new(), vec![solid]);
            let mut volume = 0.0;
            while let Some(face) = waiting.pop() {
                if !seen.contains(&face) {
                    let points: Vec<_> = outline(map, face).iter().map(|&it| it - origin).collect();
                    volume += area_vector(&points).dot(points[0]) / 3.0;
                    let twin = |&corner: &Dart| map.alpha(map.alpha(corner, 0), 2);
                    waiting.extend(corners(map, face).iter().map(twin));
                    seen.extend(corners(map, face));
                }
            }
            volumes.push(volume.abs());
        }
        assert_eq!(volumes.len(), self.polygons.len());
        volumes
    }
}
