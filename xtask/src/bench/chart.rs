//! A bar chart of how many times faster than the fastest peer Kiln is.

use super::contender::Contender;
use super::report::{Measure, Row, challengers};

const WIDTH: f64 = 820.0;
const LEFT: f64 = 270.0;
const TOP: f64 = 64.0;
const BAR: f64 = 13.0;
const COLORS: [&str; 3] = ["#c8501e", "#3f7f93", "#8a8a8a"];

pub fn svg<S>(time: &Measure<S>, rows: &[Row<S>], contenders: &[Contender]) -> String {
    let tiers = challengers(contenders);
    let ratios: Vec<Vec<f64>> =
        rows.iter().map(|row| tiers.iter().map(|&tier| time.speed_up(row, tier, contenders)).collect()).collect();
    // The scale is logarithmic and bars start at 1, so a slower result points left.
    let octaves = || ratios.iter().flatten().map(|ratio| ratio.log2());
    let (low, high) = (octaves().fold(0.0, f64::min).floor(), octaves().fold(1.0, f64::max).ceil());
    let x = |ratio: f64| LEFT + (ratio.log2() - low) / (high - low) * (WIDTH - LEFT - 60.0);
    let pitch = BAR * tiers.len() as f64 + 11.0;
    let bottom = TOP + pitch * rows.len() as f64;

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {}" width="{WIDTH}" font-family="sans-serif" font-size="12">"#,
            bottom + 30.0
        ),
        rectangle([0.0, 0.0, WIDTH, bottom + 30.0], "#fff"),
    ];
    let peers: Vec<_> = contenders.iter().filter(|it| it.is_peer).map(|it| it.name.as_str()).collect();
    let rival = if let [only] = peers[..] { only.into() } else { format!("the fastest of {}", peers.join(", ")) };
    parts.push(text([WIDTH / 2.0, 22.0], "middle", &format!("Times faster than {rival} (logarithmic)")));
    for (i, (&tier, color)) in tiers.iter().zip(COLORS.iter().cycle()).enumerate() {
        let left = LEFT + 120.0 * i as f64;
        parts.extend([
            rectangle([left, 36.0, 11.0, 11.0], color),
            text([left + 16.0, 46.0], "start", &contenders[tier].name),
        ]);
    }
    for ratio in (low as i32..=high as i32).map(|octave| 2f64.powi(octave)) {
        parts.push(rectangle(
            [x(ratio) - 0.5, TOP - 6.0, 1.0, bottom - TOP + 6.0],
            if ratio == 1.0 { "#444" } else { "#ddd" },
        ));
        parts.push(text([x(ratio), bottom + 16.0], "middle", &format!("{ratio}×")));
    }
    for (i, (row, ratios)) in rows.iter().zip(&ratios).enumerate() {
        let top = TOP + pitch * i as f64;
        parts.push(text([LEFT - 10.0, top + pitch / 2.0 - 2.0], "end", &row.about));
        for (k, (&ratio, color)) in ratios.iter().zip(COLORS.iter().cycle()).enumerate() {
            let (left, right, top) = (x(ratio.min(1.0)), x(ratio.max(1.0)), top + BAR * k as f64);
            parts.extend([
                rectangle([left, top, right - left, BAR - 1.0], color),
                text([right + 5.0, top + 10.5], "start", &format!("{ratio:.1}×")),
            ]);
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

fn rectangle([x, y, width, height]: [f64; 4], color: &str) -> String {
    format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{color}"/>"#)
}

fn text([x, y]: [f64; 2], anchor: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}
