//! The ratios as a bar chart in SVG.

const LEFT: f64 = 190.0;
/// The length of a bar for a ratio of 1, and the longest bar that is drawn.
const UNIT: f64 = 150.0;
const LONGEST: f64 = 3.0;
const ROW: usize = 44;
const TOP: usize = 36;
const SERIES: [(&str, &str); 2] = [("woven", "#2158c9"), ("--no-static", "#a9b4c4")];

pub fn svg(rows: &[(String, [f64; 2])]) -> String {
    let height = TOP + ROW * rows.len() + 24;
    let par = LEFT + UNIT;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='{height}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    for (rank, (name, colour)) in SERIES.into_iter().enumerate() {
        let x = LEFT + 90.0 * rank as f64;
        svg += &format!(
            "<rect x='{x}' y='10' width='12' height='12' fill='{colour}'/><text x='{}' y='21'>{name}</text>\n",
            x + 17.0
        );
    }
    svg += &format!(
        "<path d='M{par} {}V{}' stroke='#888' stroke-dasharray='4'/><text x='{par}' y='{}' text-anchor='middle'>the time of hand-written Rust</text>\n",
        TOP - 4,
        height - 26,
        height - 9
    );
    for (index, (label, ratios)) in rows.iter().enumerate() {
        let top = TOP + ROW * index;
        svg += &format!(
            "<text x='{}' y='{}' text-anchor='end'>{label}</text>\n",
            LEFT - 10.0,
            top + 21
        );
        for (rank, (ratio, (_, colour))) in ratios.iter().zip(SERIES).enumerate() {
            let y = top + 17 * rank;
            let width = ratio.min(LONGEST) * UNIT;
            let cut = if *ratio > LONGEST { "… " } else { "" };
            svg += &format!(
                "<rect x='{LEFT}' y='{y}' width='{width:.0}' height='15' fill='{colour}'/>\
                 <text x='{:.0}' y='{}'>{cut}{ratio:.2}</text>\n",
                (LEFT + width).max(par) + 6.0,
                y + 12
            );
        }
    }
    svg + "</svg>\n"
}
