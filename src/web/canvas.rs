//! Draws the figures that a worker has made, on a canvas or as SVG.

use super::convert::to_js;
use super::request::Style;
use crate::plot::{Figure, Look, SUBPIXELS, figure_svg, render};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

fn read(bytes: &[u8], style: &Style) -> Result<(Figure, Look), JsValue> {
    let figure =
        postcard::from_bytes(bytes).map_err(|_| JsError::new("These bytes are no figure."))?;
    Ok((
        figure,
        Look {
            width: style.width(),
            height: style.height(),
            font: style.font(),
            dark: style.dark(),
            standalone: style.standalone(),
        },
    ))
}

/// Fills the canvas, whatever its density, and gives the frame of the axes in the look's pixels.
#[wasm_bindgen]
pub fn draw(bytes: &[u8], canvas: HtmlCanvasElement, style: &Style) -> Result<JsValue, JsValue> {
    let (figure, look) = read(bytes, style)?;
    let no_canvas = || JsError::new("This browser gives no 2D canvas.");
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or_else(no_canvas)?.unchecked_into();
    let [across, down] =
        [f64::from(canvas.width()) / look.width, f64::from(canvas.height()) / look.height];
    context.set_transform(across / SUBPIXELS, 0.0, 0.0, down / SUBPIXELS, 0.0, 0.0)?;
    context.set_line_join("bevel");
    let mut backend = CanvasBackend::with_canvas_object(canvas).ok_or_else(no_canvas)?;
    to_js(&render(&figure, &mut backend, look, 1.0))
}

#[wasm_bindgen(js_name = drawSvg)]
pub fn draw_svg(bytes: &[u8], style: &Style) -> Result<String, JsValue> {
    let (figure, look) = read(bytes, style)?;
    Ok(figure_svg(&figure, look))
}

/// `λ` and `γ` at a point of the stability map, for the step `h`.
#[wasm_bindgen(js_name = coefficientsAt)]
pub fn coefficients_at(across: f64, up: f64, h: f64) -> Vec<f64> {
    crate::plot::coefficients_at([across, up], h).into()
}
