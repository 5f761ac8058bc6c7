//! A report as one page that needs no other file, and runs no script.

use super::text::{markup, time};
use super::{charts, summary};
use crate::report::{Mode, Program, Report};

pub fn html(report: &Report) -> String {
    let style = include_str!("page.css");
    let closing: String = summary::closing(report).iter().map(|line| format!("<p>{}</p>\n", markup(line))).collect();
    let sections: String = report.programs.iter().map(section).collect();
    let version = report.fourge_version;
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Fourge benchmark</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>Fourge benchmark <small>version {version}</small></h1>
{closing}</header>
{sections}</body>
</html>
"#
    )
}

fn section(program: &Program) -> String {
    let mut html = format!("<h2>{} <small>{}</small></h2>\n", markup(&program.path), summary::subtitle(program));
    for problem in &program.problems {
        html += &format!("<p class=\"{}\">{}</p>\n", problem.severity.name(), markup(&problem.message));
    }
    html += &match &program.error {
        Some(error) => {
            let lines: Vec<_> = error.report.lines().map(markup).collect();
            format!("<pre class=\"error\">{}</pre>\n", lines.join("\n"))
        }
        None => results(program),
    };
    format!("<section>\n{html}</section>\n")
}

fn results(program: &Program) -> String {
    let mut html = table(&summary::table(program));
    html.extend(summary::conclusions(program).iter().map(|sentence| format!("<p>{}</p>\n", markup(sentence))));
    let legend = "Shorter is faster. A bar ends at the median, a whisker covers the spread, and each dot is a run.";
    html += &figure("Time", legend, &charts::times(program));
    for (mode, measurement) in program.modes.iter().filter(|(mode, _)| **mode != Mode::Off) {
        let Some(timeline) = measurement.engine.as_ref().map(|engine| &engine.timeline) else { continue };
        let (title, took) = (format!("Going native: {}", mode.name()), time(timeline.run_seconds));
        html += &if timeline.compilations.is_empty() {
            figure(&title, &format!("Nothing was compiled in the last run, which took {took}."), "")
        } else {
            let keys = ["interpreted", "compiling", "native"].map(|key| format!("<i class=\"{key}\"></i>{key}"));
            figure(
                &title,
                &format!("The last run took {took}, and is shown until all was compiled. {}", keys.join(" ")),
                &charts::timeline(timeline),
            )
        };
    }
    html
}

fn table(rows: &[Vec<String>]) -> String {
    let row = |(index, cells): (usize, &Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        let cells: String = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", markup(cell))).collect();
        format!("<tr>{cells}</tr>\n")
    };
    format!("<div class=\"wide\"><table>\n{}</table></div>\n", rows.iter().enumerate().map(row).collect::<String>())
}

fn figure(title: &str, legend: &str, chart: &str) -> String {
    format!("<h3>{title}</h3>\n<p class=\"legend\">{legend}</p>\n<div class=\"wide\">{chart}</div>\n")
}
