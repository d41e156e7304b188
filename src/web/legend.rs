//! A figure's legend as data, so that the page can make buttons of it.

use crate::analysis::{Analysis, excess};
use crate::number::show;
use crate::plot::{CURVES, Curve, Figure, Pen, Plot, Stroke, View};
use serde::Serialize;

#[derive(Default, Serialize)]
pub(super) struct Item {
    /// Only a curve that can be switched has one.
    id: Option<&'static str>,
    symbol: &'static str,
    name: String,
    about: String,
    shown: bool,
    missing: bool,
    excess: Option<String>,
    colours: [String; 2],
    opacity: f64,
    dashes: &'static [f64],
    marker: Option<&'static str>,
}

pub(super) fn items(plot: Plot, figure: &Figure, analysis: &Analysis, view: &View) -> Vec<Item> {
    let curves = CURVES.iter().filter(|curve| curve.plot == plot);
    let mut items: Vec<Item> = curves.map(|curve| switchable(curve, analysis, view)).collect();
    // The figure lists the curves above last.
    let others = figure.legend.len() - items.iter().filter(|item| item.shown).count();
    items.extend(
        figure.legend[..others]
            .iter()
            .map(|entry| Item { name: entry.text.clone(), ..swatch(entry.pen) }),
    );
    items
}

fn switchable(curve: &Curve, analysis: &Analysis, view: &View) -> Item {
    let (shown, missing) = (view.shows(curve, analysis), curve.is_missing(analysis));
    let caveat = match curve.id {
        _ if missing => " An extrapolated solution has no single step rule, and so has none.",
        "guaranteedBound" if analysis.stability().is_none() => {
            " For a typed equation it takes every slope at its worst too, which is looser. If the equation is nonlinear, those slopes depend on the computed solution."
        }
        _ => "",
    };
    let ratio = || excess((curve.values)(analysis)?, analysis.global_error());
    Item {
        id: Some(curve.id),
        symbol: curve.symbol,
        name: curve.name_in(analysis).into(),
        about: [curve.about, caveat].concat(),
        shown,
        missing,
        excess: (shown && curve.is_bound).then(ratio).flatten().map(|ratio| show(ratio, 2)),
        ..swatch(curve.pen_in(analysis))
    }
}

fn swatch(pen: Pen) -> Item {
    let colour = |dark| {
        let (red, green, blue) = pen.ink.rgb(dark);
        format!("rgb({red} {green} {blue})")
    };
    Item {
        shown: true,
        colours: [false, true].map(colour),
        opacity: pen.opacity,
        dashes: pen.stroke.pattern(),
        marker: pen.stroke.is_marker().then_some(if pen.stroke == Stroke::Dots {
            "dots"
        } else {
            "rings"
        }),
        ..Item::default()
    }
}
