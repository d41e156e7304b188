//! What the page asks of a worker. `www/core/protocol.d.ts` declares the same for TypeScript.

use super::table::TableRequest;
use crate::plot::{Extent, Rectangle, View, Zoom};
use crate::scenario::Scenario;
use crate::solver::Rule;
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Request {
    /// The scenario, as a query string.
    pub query: String,
    /// A typed text that the page could not read as an exercise. The answer is then the reason.
    pub unread: Option<String>,
    /// The query string of an earlier run to compare with.
    pub pin: Option<String>,
    /// The keys of the rules to compare with. Any other text stands for the rule's rival.
    compare: Vec<String>,
    /// Whether a quicker run may stand in, if the typed equation has changed.
    #[serde(default)]
    pub preview: bool,
    /// Whether a slider is on the move, so that what is slow may be left pending.
    #[serde(default)]
    pub hurried: bool,
    /// The keys of the curves that are switched on.
    curves: Vec<String>,
    /// Whether errors keep their sign.
    signed: bool,
    from: Option<f64>,
    to: Option<f64>,
    /// Whether the stability map closes in on its origin.
    #[serde(default)]
    origin: bool,
    /// The node whose step or contributions are wanted.
    node: Option<usize>,
    pub table: Option<TableRequest>,
    pub plots: Vec<PlotRequest>,
}

impl Request {
    pub fn zoom(&self) -> Zoom {
        Zoom { from: self.from, to: self.to }
    }

    /// The rules to compare with, each once and without the scenario's own.
    pub fn compared_rules(&self, scenario: &Scenario) -> Vec<Rule> {
        let rival = || scenario.coefficients().map_or(Rule::Explicit, |formula| formula.rival());
        let mut rules = Vec::new();
        for key in &self.compare {
            let rule = Rule::with_key(key).unwrap_or_else(rival);
            if rule != scenario.rule && !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        rules
    }

    /// The choices that all the plots share.
    pub fn view(&self) -> View<'_> {
        View {
            curves: Some(&self.curves),
            is_signed: self.signed,
            zoom: self.zoom(),
            is_near_origin: self.origin,
            node: self.node,
            ..View::default()
        }
    }
}

/// What the cursor asks for.
#[derive(Deserialize)]
pub(super) struct ReadoutRequest {
    pub query: String,
    pub pin: Option<String>,
    /// A node of the run on view.
    pub node: usize,
    /// For each value, the keys of its curve and its run, as a legend's item gives them.
    pub reads: Vec<[String; 2]>,
}

#[derive(Deserialize)]
pub(super) struct PlotRequest {
    pub name: String,
    /// The width of the plot in pixels.
    pub columns: usize,
    /// The left, right, bottom and top of the plot when a drag began.
    held: Option<[f64; 4]>,
}

impl PlotRequest {
    pub fn held_ranges(&self) -> Option<Rectangle> {
        let [left, right, bottom, top] = self.held?;
        Some(Rectangle { x: Extent::new(left, right), y: Extent::new(bottom, top) })
    }
}
