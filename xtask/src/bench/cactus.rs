//! A cactus plot: how many files each solver answers within a given time for each.

const WIDTH: f64 = 720.0;
const HEIGHT: f64 = 400.0;
/// The edges of the plotting area.
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = HEIGHT - 52.0;
/// The shortest time on the axis, in seconds.
const FLOOR: f64 = 0.0003;
/// Colours and dashes that stay apart for colour-blind readers and in print.
const STROKES: [(&str, &str); 3] = [("#0072b2", "none"), ("#d55e00", "8 4"), ("#009e73", "2 3")];

/// Draws each solver's times in rising order, on a logarithmic axis that ends at `limit`.
pub fn plot(solvers: &[(&str, Vec<f64>)], limit: f64) -> String {
    let most = solvers.iter().map(|(_, times)| times.len()).max().unwrap_or(0).max(1);
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let step = steps.find(|step| step * 10 >= most).unwrap_or(most);
    let end = most.next_multiple_of(step);
    let x = |count: usize| LEFT + (RIGHT - LEFT) * count as f64 / end as f64;
    let y =
        |time: f64| BOTTOM - (BOTTOM - TOP) * (time.clamp(FLOOR, limit) / FLOOR).log(limit / FLOOR);

    let mut parts = Vec::new();
    for count in (0..=end).step_by(step) {
        parts.push(rule(x(count), TOP, x(count), BOTTOM));
        parts.push(label(x(count), BOTTOM + 18.0, "middle", &count.to_string()));
    }
    for time in (-3..).map(|power| 10_f64.powi(power)).take_while(|&time| time <= limit) {
        let text =
            if time < 1.0 { format!("{:.0} ms", 1000.0 * time) } else { format!("{time} s") };
        parts.push(rule(LEFT, y(time), RIGHT, y(time)));
        parts.push(label(LEFT - 6.0, y(time) + 4.0, "end", &text));
    }
    parts.push(label((LEFT + RIGHT) / 2.0, HEIGHT - 12.0, "middle", "Files solved"));
    let upright = label(-(TOP + BOTTOM) / 2.0, 16.0, "middle", "Time allowed for each file");
    parts.push(format!(r#"<g transform="rotate(-90)">{upright}</g>"#));

    for (place, ((name, times), (colour, dashes))) in solvers.iter().zip(STROKES).enumerate() {
        let mut times = times.clone();
        times.sort_by(f64::total_cmp);
        let points =
            (1..).zip(&times).map(|(count, &time)| format!("{:.0},{:.0}", x(count), y(time)));
        let mut points: Vec<String> = points.collect();
        points.dedup();
        let key = TOP + 20.0 * (place + 1) as f64;
        let path = format!("M{},{key}h32 M{}", LEFT + 16.0, points.join(" "));
        let style = format!(r#"fill="none" stroke="{colour}" stroke-width="2""#);
        parts.push(format!(r#"<path {style} stroke-dasharray="{dashes}" d="{path}"/>"#));
        parts.push(label(LEFT + 56.0, key + 4.0, "start", &format!("{name}: {}", times.len())));
    }
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">
<title>Files solved within each time limit</title>
<rect width="100%" height="100%" fill="#fff"/>
{}
</svg>
"##,
        parts.join("\n")
    )
}

fn rule(x1: f64, y1: f64, x2: f64, y2: f64) -> String {
    format!(r##"<path stroke="#e3e3e3" d="M{x1:.0},{y1:.0} {x2:.0},{y2:.0}"/>"##)
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{text}</text>"#)
}
