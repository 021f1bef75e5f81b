//! The cactus plot, and scatter plots of the first solver against each other one.

use super::campaign::Campaign;
use super::journal::{Record, RunStatus};
use plotters::coord::CoordTranslate;
use plotters::prelude::*;
use std::collections::HashMap;
use std::io;

type Drawn<T> = Result<T, DrawingAreaErrorKind<io::Error>>;

const SIZE: (u32, u32) = (760, 480);
const FONT: (&str, u32) = ("sans-serif", 17);
const LEAST_SECONDS: f64 = 0.005;
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    BLACK,
];

pub(super) fn draw_all(campaign: &Campaign, records: &[Record]) -> io::Result<Vec<(&'static str, String)>> {
    let seconds = campaign.time_limit_seconds;
    let megabytes = campaign.memory_limit_bytes as f64 / f64::from(1 << 20);
    let time =
        |record: &Record| if record.status == RunStatus::Solved { record.seconds.max(LEAST_SECONDS) } else { seconds };
    let memory =
        |record: &Record| if record.status == RunStatus::Memout { megabytes } else { record.megabytes.max(1.0) };
    let most_memory = records.iter().map(memory).fold(2.0, f64::max);
    let draw = || -> Drawn<_> {
        Ok(vec![
            ("cactus.svg", cactus(campaign, records)?),
            (
                "scatter-time.svg",
                scatter(campaign, records, "seconds; unsolved runs lie at the limit", (LEAST_SECONDS, seconds), time)?,
            ),
            ("scatter-memory.svg", scatter(campaign, records, "megabytes", (1.0, most_memory), memory)?),
        ])
    };
    draw().map_err(io::Error::other)
}

fn picture(draw: impl FnOnce(&mut ChartBuilder<SVGBackend>) -> Drawn<()>) -> Drawn<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    draw(ChartBuilder::on(&area).margin(20).x_label_area_size(50).y_label_area_size(65))?;
    area.present()?;
    drop(area);
    Ok(svg)
}

fn legend<'a, C: CoordTranslate>(
    chart: &mut ChartContext<'a, SVGBackend<'a>, C>,
    place: SeriesLabelPosition,
) -> Drawn<()> {
    chart
        .configure_series_labels()
        .position(place)
        .label_font(FONT)
        .background_style(WHITE.mix(0.85))
        .border_style(BLACK.mix(0.3))
        .draw()
}

/// A name as XML can hold it.
fn printable(name: &str) -> String {
    name.replace(char::is_control, " ")
}

fn plain_number(value: &f64) -> String {
    format!("{}", (value * 1000.0).round() / 1000.0)
}

fn cactus(campaign: &Campaign, records: &[Record]) -> Drawn<String> {
    let runs_of = |name: &str| records.iter().filter(|record| record.solver == name).cloned().collect::<Vec<_>>();
    let instances = campaign.solvers.iter().map(|solver| runs_of(&solver.name).len()).max().unwrap_or(0);
    picture(|builder| {
        let times = LEAST_SECONDS..campaign.time_limit_seconds.max(2.0 * LEAST_SECONDS);
        let mut chart = builder.build_cartesian_2d(0..instances + 1, times.log_scale())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .label_style(FONT)
            .y_label_formatter(&plain_number)
            .x_desc("instances solved")
            .y_desc("seconds for each")
            .draw()?;
        for (solver, &colour) in campaign.solvers.iter().zip(COLOURS.iter().cycle()) {
            let mut times: Vec<f64> = runs_of(&solver.name)
                .iter()
                .filter(|r| r.status == RunStatus::Solved)
                .map(|r| r.seconds.max(LEAST_SECONDS))
                .collect();
            times.sort_by(f64::total_cmp);
            let label = format!("{} ({})", printable(&solver.name), times.len());
            let line = LineSeries::new((1..).zip(times), colour.filled().stroke_width(2)).point_size(3);
            chart.draw_series(line)?.label(label).legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
        }
        legend(&mut chart, SeriesLabelPosition::LowerRight)
    })
}

fn scatter(
    campaign: &Campaign,
    records: &[Record],
    unit: &str,
    (least, most): (f64, f64),
    measure: impl Fn(&Record) -> f64,
) -> Drawn<String> {
    let first = &campaign.solvers[0].name;
    let own: HashMap<_, f64> = records
        .iter()
        .filter(|record| record.solver == *first)
        .map(|r| ((&r.family, &r.instance), measure(r)))
        .collect();
    picture(|builder| {
        let range = || (least * 0.8..most.max(least) * 1.25).log_scale();
        let mut chart = builder.caption(unit, FONT).build_cartesian_2d(range(), range())?;
        let mut mesh = chart.configure_mesh();
        mesh.light_line_style(TRANSPARENT)
            .label_style(FONT)
            .x_label_formatter(&plain_number)
            .y_label_formatter(&plain_number);
        mesh.x_desc(printable(first)).y_desc("the other solver").draw()?;
        chart.draw_series(LineSeries::new([(least, least), (most, most)], BLACK.mix(0.4)))?;
        for (solver, &colour) in campaign.solvers.iter().zip(COLOURS.iter().cycle()).skip(1) {
            let points = records
                .iter()
                .filter(|r| r.solver == solver.name)
                .filter_map(|r| Some((*own.get(&(&r.family, &r.instance))?, measure(r))));
            let series = chart.draw_series(points.map(|point| Circle::new(point, 4, colour.mix(0.7).filled())))?;
            series.label(printable(&solver.name)).legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
        }
        if campaign.solvers.len() > 1 { legend(&mut chart, SeriesLabelPosition::LowerRight) } else { Ok(()) }
    })
}
