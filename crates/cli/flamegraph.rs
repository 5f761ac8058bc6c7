//! The picture of `--flamegraph`: one SVG with no script, in which a frame's colour is its function's tier.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::time::Duration;

use fourge::internal::{Profile, SourceMap, Tier};

use crate::profile::{milliseconds, position};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 10.0;
const HEADING_HEIGHT: f64 = 56.0;
const ROW_HEIGHT: f64 = 20.0;
/// Of the 12-pixel monospaced font.
const CHARACTER_WIDTH: f64 = 7.3;
const NARROWEST_FRAME: f64 = 0.2;

const STYLE: &str = "text{font:12px monospace;fill:#111;pointer-events:none}.page{fill:#fff}.heading{font-size:15px}\
    .interpreted{fill:#8fb8e8}.inlined{fill:#f7d98a}.loops{fill:#f5b56b}.native{fill:#f08d62}g:hover rect{stroke:#111}\
    @media(prefers-color-scheme:dark){.page{fill:#16181d}svg>text{fill:#e6e6e6}}";

const LEGEND: [(Tier, &str, &str); 4] = [
    (Tier::Native, "native", "native"),
    (Tier::Loops, "loops", "native loops"),
    (Tier::Inlined, "inlined", "inlined"),
    (Tier::Interpreted, "interpreted", "interpreted"),
];

#[derive(Default)]
struct Frame {
    time: Duration,
    /// By their index in the profile.
    callees: BTreeMap<usize, Frame>,
}

struct Painter<'a> {
    profile: &'a Profile,
    sources: &'a SourceMap,
    sampled: Duration,
    svg: String,
}

pub fn render(profile: &Profile, sources: &SourceMap, title: &str) -> String {
    let mut root = Frame::default();
    for (stack, time) in &profile.stacks {
        stack.iter().fold(&mut root, |caller, &function| {
            let frame = caller.callees.entry(function).or_default();
            frame.time += *time;
            frame
        });
    }
    let rows = profile.stacks.iter().map(|(stack, _)| stack.len()).max().unwrap_or(0);
    let height = HEADING_HEIGHT + ROW_HEIGHT * rows as f64 + MARGIN;
    let mut painter = Painter { profile, sources, sampled: profile.sampled_time(), svg: String::new() };
    painter.heading(title, height);
    painter.callees(&root, MARGIN, height - MARGIN - ROW_HEIGHT);
    painter.svg + "</svg>\n"
}

impl Painter<'_> {
    fn heading(&mut self, title: &str, height: f64) {
        let time = if self.sampled.is_zero() { "too short to sample".to_owned() } else { milliseconds(self.sampled) };
        let _ = writeln!(
            self.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}"><style>{STYLE}</style>
<rect class="page" width="100%" height="100%"/><text class="heading" x="{MARGIN}" y="22">{}: {time}</text>"#,
            escaped(title)
        );
        for (index, (_, class, label)) in LEGEND.iter().enumerate() {
            let x = MARGIN + 130.0 * index as f64;
            let _ = writeln!(self.svg, r#"<rect class="{class}" x="{x}" y="33" width="12" height="12"/>"#);
            let _ = writeln!(self.svg, r#"<text x="{}" y="43">{label}</text>"#, x + 17.0);
        }
    }

    fn callees(&mut self, caller: &Frame, mut x: f64, y: f64) {
        for (&function, frame) in &caller.callees {
            let width = (WIDTH - 2.0 * MARGIN) * frame.time.div_duration_f64(self.sampled);
            if width >= NARROWEST_FRAME {
                self.frame(function, frame.time, x, y, width);
                self.callees(frame, x, y - ROW_HEIGHT);
            }
            x += width;
        }
    }

    fn frame(&mut self, function: usize, time: Duration, x: f64, y: f64, width: f64) {
        let function = &self.profile.functions[function];
        let class = LEGEND.iter().find(|(tier, ..)| *tier == function.tier).map_or("", |(_, class, _)| class);
        let share = 100.0 * time.div_duration_f64(self.sampled);
        let tip =
            format!("{} at {}: {}, {share:.1}%", function.name, position(function, self.sources), milliseconds(time));
        let label: String = function.name.chars().take(((width - 6.0) / CHARACTER_WIDTH) as usize).collect();
        let _ = writeln!(
            self.svg,
            r#"<g><title>{}</title><rect class="{class}" x="{x:.1}" y="{y}" width="{:.1}" height="{}" rx="2"/><text x="{:.1}" y="{}">{}</text></g>"#,
            escaped(&tip),
            (width - 1.0).max(NARROWEST_FRAME),
            ROW_HEIGHT - 1.0,
            x + 3.0,
            y + 14.0,
            escaped(&label),
        );
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, "\u{fffd}")
}
