//! The page's table, which is what a student checks a computation by hand against.

use crate::analysis::Analysis;
use crate::number::{show, split};
use crate::plot::{Curve, Plot, Sequence, table};
use serde::{Deserialize, Serialize};

/// A page holds this many steps. A run of no more is shown whole.
const STEPS_PER_PAGE: usize = 100;

/// The last page of a longer run still holds this many.
const LEAST_STEPS: usize = 10;

/// Textbooks print seven decimals of a value near 1.
const DIGITS: usize = 8;

/// A number with a power of ten gets fewer, so that it is no wider.
const DIGITS_BESIDE_POWER: usize = 5;

/// Enough to show where a typed step puts a node, and too few to show the rounding of `i·h`.
const PLACE_DIGITS: usize = 10;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TableRequest {
    /// The node to start from.
    row: usize,
    /// Whether to add the reported unknown's local errors and bounds.
    has_all_columns: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TablePage {
    /// The node of the first row, and the last node that could take its place.
    first: usize,
    latest_first: usize,
    /// How far the next page lies ahead.
    stride: usize,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
}

struct Column {
    heading: String,
    /// One for each row of the page.
    values: Vec<f64>,
}

pub(super) fn page(analysis: &Analysis, request: TableRequest) -> TablePage {
    let grid = analysis.setup.scheme.grid;
    let latest_first = if grid.steps <= STEPS_PER_PAGE { 0 } else { grid.steps - LEAST_STEPS };
    let first = request.row.min(latest_first);
    let nodes: Vec<usize> = (first..=grid.steps.min(first + STEPS_PER_PAGE)).collect();

    let mut columns = Vec::new();
    for unknown in 0..analysis.setup.problem.labels.named {
        columns.extend(columns_of_unknown(analysis, unknown, &nodes));
    }
    if request.has_all_columns {
        columns.extend(further_columns(analysis, &nodes));
    }

    let mut headings = vec!["Node".into(), analysis.setup.problem.labels.variable.clone()];
    headings.extend(columns.iter().map(|column| column.heading.clone()));
    let mut rows = Vec::new();
    for (index, &node) in nodes.iter().enumerate() {
        let mut cells = vec![node.to_string(), show(grid.x(node), PLACE_DIGITS)];
        cells.extend(columns.iter().map(|column| cell(column.values[index])));
        rows.push(cells);
    }
    TablePage { first, latest_first, stride: STEPS_PER_PAGE, headings, rows }
}

fn cell(value: f64) -> String {
    match split(value, DIGITS) {
        _ if value.is_nan() => "–".into(),
        (_, Some(_)) => show(value, DIGITS_BESIDE_POWER),
        (plain, None) => plain,
    }
}

/// The computed value, the true one and the global error.
fn columns_of_unknown(analysis: &Analysis, unknown: usize, nodes: &[usize]) -> [Column; 3] {
    let [w, y] = analysis.solutions(unknown);
    let column = |heading: String, value: &dyn Fn(usize) -> f64| Column {
        heading,
        values: nodes.iter().map(|&node| value(node)).collect(),
    };
    let of_unknown = analysis.setup.problem.of_unknown(unknown);
    [
        column(Sequence::W.curve().name_for(analysis, &[unknown]), &|node| w[node]),
        column(Sequence::Y.curve().name_for(analysis, &[unknown]), &|node| y[node]),
        column(Sequence::GlobalError.curve().name_in(analysis) + &of_unknown, &|node| {
            w[node] - y[node]
        }),
    ]
}

/// The other sequences, which only the reported unknown has.
fn further_columns(analysis: &Analysis, nodes: &[usize]) -> Vec<Column> {
    let is_further =
        |curve: &Curve| curve.plot != Plot::Solution && curve.sequence != Sequence::GlobalError;
    let columns = table::columns(analysis).into_iter().filter(|column| is_further(column.curve));
    let on_page = |column: table::TableColumn| Column {
        heading: column.curve.name_in(analysis) + &analysis.setup.problem.of_reported(),
        values: nodes.iter().map(|&node| column.values[node]).collect(),
    };
    columns.map(on_page).collect()
}
