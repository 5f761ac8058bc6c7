//! SVG charts with a row for each name, along an axis of time.

use std::collections::HashSet;

use super::text::{markup, shortened, time};
use crate::report::{Compilation, Measurement, Program, Timeline};

const WIDTH: f64 = 900.0;
const LEFT: f64 = 220.0;
const RIGHT: f64 = 820.0;
const AXIS_HEIGHT: f64 = 24.0;
const LABEL_LENGTH: usize = 28;

const MAX_DOTS: usize = 200;
const MAX_TIMELINE_ROWS: usize = 200;

struct Chart {
    /// The time at the right end of the axis.
    span: f64,
    row_height: f64,
    rows: Vec<String>,
}

impl Chart {
    fn x(&self, seconds: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * (seconds / self.span).clamp(0.0, 1.0)
    }

    fn bar(&self, class: &str, from: f64, to: f64, height: f64) -> String {
        let (x, y) = (self.x(from), -height / 2.0);
        format!(r#"<rect class="{class}" x="{x:.1}" y="{y}" width="{:.1}" height="{height}"/>"#, self.x(to) - x)
    }

    /// In `shapes`, the middle of the row is at a `y` of 0.
    fn add_row(&mut self, label: &str, tooltip: &str, shapes: &str, seconds: f64) {
        let y = (self.rows.len() as f64 + 0.5) * self.row_height;
        let label =
            format!(r#"<text class="name" x="{}">{}</text>"#, LEFT - 10.0, markup(&shortened(label, LABEL_LENGTH)));
        let value = format!(r#"<text class="value" x="{WIDTH}">{}</text>"#, time(seconds));
        let tooltip = markup(tooltip);
        self.rows
            .push(format!("<g transform=\"translate(0 {y})\"><title>{tooltip}</title>{label}{shapes}{value}</g>\n"));
    }

    fn svg(&self, description: &str) -> String {
        let bottom = self.rows.len() as f64 * self.row_height;
        let (height, step) = (bottom + AXIS_HEIGHT, tick_step(self.span));
        let ticks = (0..=(self.span / step) as u32).map(|index| {
            let seconds = f64::from(index) * step;
            let (x, y) = (self.x(seconds), bottom + AXIS_HEIGHT / 2.0);
            let line = format!(r#"<path class="grid" d="M{x:.1} 0V{bottom}"/>"#);
            format!("{line}<text class=\"tick\" x=\"{x:.1}\" y=\"{y}\">{}</text>\n", time(seconds))
        });
        let (ticks, rows) = (ticks.collect::<String>(), self.rows.concat());
        format!("<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{description}\">\n{ticks}{rows}</svg>")
    }
}

/// A round step that divides `span` into at most seven parts.
fn tick_step(span: f64) -> f64 {
    let power = 10f64.powf((span / 7.0).log10().floor());
    [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|step| span / step <= 7.0).unwrap_or(10.0 * power)
}

pub fn times(program: &Program) -> String {
    let slowest = program.rows().flat_map(|(_, row)| &row.times.samples).copied().fold(0.0, f64::max);
    let mut chart = Chart { span: slowest * 1.02, row_height: 40.0, rows: Vec::new() };
    for (name, row) in program.rows() {
        let tooltip = format!("{name}: {} ± {}", time(row.times.median_seconds), time(row.times.spread_seconds));
        chart.add_row(name, &tooltip, &time_shapes(&chart, row), row.times.median_seconds);
    }
    chart.svg("The time of each mode")
}

fn time_shapes(chart: &Chart, Measurement { times, engine, .. }: &Measurement) -> String {
    let class = match engine {
        None => "outside",
        Some(engine) if engine.timeline.compilations.is_empty() => "interpreted",
        Some(_) => "native",
    };
    let [low, high] = [-1.0, 1.0].map(|side| chart.x(times.median_seconds + side * times.spread_seconds));
    let whisker = format!(r#"<path class="whisker" d="M{low:.1} -5v10m0 -5H{high:.1}m0 -5v10"/>"#);
    let shown = times.samples.iter().step_by(times.samples.len().div_ceil(MAX_DOTS));
    let dots: String = shown.map(|&it| format!(r#"<circle cx="{:.1}" cy="14" r="2"/>"#, chart.x(it))).collect();
    chart.bar(class, 0.0, times.median_seconds, 18.0) + &whisker + &dots
}

/// The axis ends soon after the last compilation, as most are over within a sliver of the run.
pub fn timeline(timeline: &Timeline) -> String {
    let mut rows = timeline_rows(&timeline.compilations);
    let left_out = rows.len().saturating_sub(MAX_TIMELINE_ROWS);
    rows.truncate(MAX_TIMELINE_ROWS);
    let last = rows.iter().map(|(_, compilation)| compilation.at_seconds).fold(0.0, f64::max);
    let mut chart = Chart { span: timeline.run_seconds.min(last * 1.3), row_height: 22.0, rows: Vec::new() };
    for (label, Compilation { function, at_seconds: at, compile_seconds: took, code_bytes, .. }) in rows {
        let stages = [("interpreted", 0.0, at - took), ("compiling", at - took, *at), ("native", *at, chart.span)];
        let shapes = stages.map(|(class, from, to)| chart.bar(class, from, to, 12.0)).concat();
        let tooltip = format!("{label}: {code_bytes} bytes of code for {function}, compiled in {}", time(*took));
        chart.add_row(&label, &tooltip, &shapes, *at);
    }
    let more =
        if left_out > 0 { format!("<p class=\"legend\">And {left_out} more, later.</p>") } else { String::new() };
    chart.svg("When each function went native") + &more
}

/// A function that is inlined before it is compiled on its own goes native with its caller.
fn timeline_rows(compilations: &[Compilation]) -> Vec<(String, &Compilation)> {
    let (mut rows, mut seen) = (Vec::new(), HashSet::new());
    for compilation in compilations {
        let Compilation { function, is_loop, inlined, .. } = compilation;
        rows.push((if *is_loop { format!("{function} (loop)") } else { function.clone() }, compilation));
        seen.insert(function);
        rows.extend(
            inlined.iter().filter(|name| seen.insert(name)).map(|name| (format!("{name} (inlined)"), compilation)),
        );
    }
    rows
}
