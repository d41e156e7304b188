//! A figure's legend as data, so that the page can make a button of each curve.

use super::readout::PINNED_RUN;
use crate::analysis::{Analysis, excess};
use crate::number::show;
use crate::plot::{CURVES, Curve, Figure, LegendEntry, Pen, Plot, Run};
use crate::plot::{Sequence, Stroke, Theme, View};
use serde::Serialize;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LegendItem {
    /// The curve's key, if it can be switched on and off.
    id: Option<&'static str>,
    /// The keys that keep it on view: its own, and those of the curves that it replaces.
    keys: Vec<&'static str>,
    /// The keys of the curve and the run that a cursor reads for it. The run is [`PINNED_RUN`], a
    /// rule that must be told from others, or else "".
    reads: Option<[&'static str; 2]>,
    symbol: &'static str,
    name: String,
    /// The run's own rule, which stands for the name in a legend that has others.
    rule: Option<String>,
    about: String,
    shown: bool,
    /// Whether the run has no such curve.
    missing: bool,
    is_bound: bool,
    /// How large it is: an error's peak, or how many times the error a bound typically is.
    size: Option<String>,
    /// CSS colours for the light and the dark theme.
    colours: [String; 2],
    opacity: f64,
    dashes: &'static [f64],
    marker: Option<&'static str>,
}

/// An item for every curve of the plot, whether it is on or off, and then the figure's other entries.
pub(super) fn items(
    plot: Plot,
    figure: &Figure,
    analysis: &Analysis,
    view: &View,
) -> Vec<LegendItem> {
    let curves = CURVES.iter().filter(|curve| curve.plot == plot);
    let item = |curve| switchable_item(curve, figure, analysis, view);
    let mut items: Vec<_> = curves.map(item).collect();
    items.extend(fixed_items(&figure.legend));
    items
}

/// Items for the entries that cannot be switched off: all but the curves of the run on view.
pub(super) fn fixed_items(entries: &[LegendEntry]) -> Vec<LegendItem> {
    let mut items = Vec::new();
    for entry in entries {
        let mut item = LegendItem { name: entry.text.clone(), ..swatch(entry.pen) };
        if let Some(curve) = entry.curve {
            let run = match curve.run {
                Run::OnView => continue,
                Run::Pinned => PINNED_RUN,
                Run::Rival(rule) => rule.row().key,
            };
            item.reads = Some([curve.key, run]);
            item.size = curve.peak.map(peak_text);
        }
        items.push(item);
    }
    items
}

fn switchable_item(curve: &Curve, figure: &Figure, analysis: &Analysis, view: &View) -> LegendItem {
    let shown = view.shows(curve, analysis);
    let is_pending = view.pending.includes(curve);
    let has_rivals = view.has_rivals_for(curve);
    let rule = analysis.setup.scheme.formula.rule;
    let why_missing = curve.why_missing(analysis);
    let about = match why_missing.or_else(|| caveat(curve, analysis, view)) {
        Some(remark) => format!("{} {remark}", curve.about),
        None => curve.about.into(),
    };
    LegendItem {
        id: Some(curve.key),
        keys: curve.with_replaced(analysis).map(|curve| curve.key).collect(),
        symbol: curve.symbol_in(analysis),
        reads: (!is_pending).then_some([curve.key, if has_rivals { rule.row().key } else { "" }]),
        name: curve.name_in(analysis),
        rule: has_rivals.then(|| view.name_of(curve, analysis)),
        about,
        shown,
        missing: why_missing.is_some(),
        is_bound: curve.is_bound,
        size: if shown { size_text(curve, figure, analysis, is_pending) } else { None },
        ..swatch(curve.pen_in(analysis))
    }
}

/// What the reader should know of a curve in this run.
fn caveat(curve: &Curve, analysis: &Analysis, view: &View) -> Option<&'static str> {
    if curve.sequence != Sequence::GuaranteedBound {
        None
    } else if analysis.is_bound_loose() {
        Some(
            "Here it is loose: with this many steps, a kernel that does not separate has every \
             slope taken at its worst too.",
        )
    } else if view.shows(curve, analysis) && !view.is_chosen(curve) {
        Some("It stands in for C and U, which only a one-step rule for y′ has.")
    } else {
        None
    }
}

/// `curve` is on view in `figure`.
fn size_text(
    curve: &Curve,
    figure: &Figure,
    analysis: &Analysis,
    is_pending: bool,
) -> Option<String> {
    if is_pending {
        return (curve.sequence != Sequence::Coefficient).then(|| "pending".into());
    }
    if curve.is_bound {
        let ratio = excess((curve.values)(analysis)?, analysis.global_error())?;
        let times = if ratio.is_finite() { show(ratio, 2) } else { "∞".into() };
        return Some(format!("≈ {times} × error"));
    }
    let mut drawn = figure.legend.iter().filter_map(|entry| entry.curve);
    let own = drawn.find(|drawn| drawn.run == Run::OnView && drawn.key == curve.key)?;
    own.peak.map(peak_text)
}

fn peak_text(peak: f64) -> String {
    format!("peak {}", show(peak, 2))
}

/// An item that has only the look of a pen.
fn swatch(pen: Pen) -> LegendItem {
    let css_colour = |theme| {
        let (red, green, blue) = pen.ink.rgb(theme);
        format!("rgb({red} {green} {blue})")
    };
    let marker = match pen.stroke {
        Stroke::Dots => Some("dots"),
        Stroke::Rings => Some("rings"),
        _ => None,
    };
    LegendItem {
        shown: true,
        colours: [css_colour(Theme::Light), css_colour(Theme::Dark)],
        opacity: pen.opacity,
        dashes: pen.stroke.dash_pattern(),
        marker,
        ..LegendItem::default()
    }
}
