//! Lines on two logarithmic axes.

use plotters::prelude::*;

use crate::Result;

const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 0, 0),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(140, 140, 140),
];

/// A chart.
pub struct Plot {
    /// What the horizontal axis shows.
    pub x: &'static str,
    /// What the vertical axis shows.
    pub y: &'static str,
    /// Each line's name and points.
    pub lines: Vec<(String, Vec<(f64, f64)>)>,
}

impl Plot {
    /// Draws it.
    pub fn svg(&self) -> Result<String> {
        let range = |axis: fn(&(f64, f64)) -> f64| {
            let values = || self.lines.iter().flat_map(|(_, points)| points).map(axis);
            values().fold(f64::MAX, f64::min) / 1.5..values().fold(f64::MIN, f64::max) * 1.5
        };
        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, (760, 460)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(84)
            .build_cartesian_2d(range(|p| p.0).log_scale(), range(|p| p.1).log_scale())?;
        let (font, number) = (("sans-serif", 15), |value: &f64| format!("{}", *value as f32));
        (chart.configure_mesh().x_desc(self.x).y_desc(self.y).label_style(font))
            .x_label_formatter(&number)
            .y_label_formatter(&number)
            .max_light_lines(0)
            .draw()?;
        for ((name, points), colour) in self.lines.iter().zip(COLOURS.into_iter().cycle()) {
            let style = colour.filled().stroke_width(2);
            let line = chart.draw_series(LineSeries::new(points.clone(), style).point_size(3))?;
            line.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        (chart.configure_series_labels().position(SeriesLabelPosition::LowerRight))
            .background_style(WHITE)
            .label_font(font)
            .draw()?;
        drop((chart, area));
        Ok(svg)
    }
}
