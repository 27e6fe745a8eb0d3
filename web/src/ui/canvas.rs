//! A picture that can be panned and zoomed, with a pointer, two fingers or the keyboard.

use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use super::widgets::{Button, all, each, tag};
use crate::graph::geometry::{Decimal, Point};

const ZOOM_STEP: f64 = 1.3;
/// In pixels: a key's pan, and the most that a pointer moves in a click.
const PAN_STEP: f64 = 40.0;
const SLIP: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
struct Camera {
    shift: Point,
    zoom: f64,
}

#[derive(Clone, Copy)]
enum CameraMove {
    Pan(f64, f64),
    Zoom(f64),
    /// Back to the middle, at this zoom.
    Reset(f64),
}

impl Reducible for Camera {
    type Action = CameraMove;

    fn reduce(self: Rc<Self>, change: CameraMove) -> Rc<Self> {
        let Self { shift: Point { x, y }, zoom: old } = *self;
        match change {
            CameraMove::Pan(dx, dy) => Self { shift: Point { x: x + dx, y: y + dy }, zoom: old },
            CameraMove::Zoom(factor) => {
                let zoom = (old * factor).clamp(0.1, 16.0);
                Self { shift: Point { x: x * zoom / old, y: y * zoom / old }, zoom }
            }
            CameraMove::Reset(zoom) => Self { shift: Point::default(), zoom },
        }
        .into()
    }
}

/// The pointers that are down, and how far they have moved since the first was.
#[derive(Default)]
struct Touches {
    places: Vec<(i32, Point)>,
    travel: f64,
}

impl Touches {
    fn moved(&mut self, event: &PointerEvent) -> Option<CameraMove> {
        let at = self.places.iter().position(|(id, _)| *id == event.pointer_id())?;
        let new = place(event);
        let old = std::mem::replace(&mut self.places[at].1, new);
        let distance = Point::distance_to;
        self.travel += distance(old, new);
        Some(match self.places.iter().find(|(id, _)| *id != event.pointer_id()) {
            Some(&(_, other)) => {
                CameraMove::Zoom(distance(new, other) / distance(old, other).max(1.0))
            }
            None => CameraMove::Pan(new.x - old.x, new.y - old.y),
        })
    }
}

fn place(event: &PointerEvent) -> Point {
    Point { x: event.client_x().into(), y: event.client_y().into() }
}

#[derive(PartialEq, Properties)]
pub struct CanvasProps {
    /// From [`crate::graph::svg`], which escapes all text.
    pub svg: AttrValue,
    /// In pixels.
    pub size: Point,
    /// The point that starts in the middle of the canvas, from the middle of the picture.
    pub focus: Point,
    /// The zoom at which all of the picture is in view.
    pub whole_zoom: f64,
    pub hook: &'static str,
    pub is_selectable: bool,
    pub on_node: Callback<usize>,
    pub on_table: Callback<MouseEvent>,
    /// Only a picture with something folded away has this.
    pub on_unfold: Option<Callback<MouseEvent>>,
}

#[function_component]
pub fn Canvas(props: &CanvasProps) -> Html {
    let camera = use_reducer(|| Camera { shift: props.focus.scaled(-1.0), zoom: 1.0 });
    let held = use_mut_ref(Touches::default);
    let element = use_node_ref();

    let (dispatcher, target) = (camera.dispatcher(), element.clone());
    use_effect_with(props.on_node.clone(), move |on_node| {
        let events = [
            "pointerdown",
            "pointermove",
            "pointerup",
            "pointerleave",
            "pointercancel",
            "wheel",
            "keydown",
        ];
        let listeners = target.get().map(|target| {
            events.map(|name| {
                let (dispatcher, held, on_node) =
                    (dispatcher.clone(), held.clone(), on_node.clone());
                let options = EventListenerOptions::enable_prevent_default();
                EventListener::new_with_options(&target, name, options, move |event| {
                    if let Some(change) = handle(name, event, &mut held.borrow_mut(), &on_node) {
                        event.prevent_default();
                        dispatcher.dispatch(change);
                    }
                })
            })
        });
        move || drop(listeners)
    });

    let tool = |shape, name, change: CameraMove| {
        let dispatcher = camera.dispatcher();
        Button::icon(shape, name).on(Callback::from(move |_| dispatcher.dispatch(change)))
    };
    let tools = [
        tool("plus", "Zoom in", CameraMove::Zoom(ZOOM_STEP)),
        tool("minus", "Zoom out", CameraMove::Zoom(1.0 / ZOOM_STEP)),
        tool("fit", "Fit the picture", CameraMove::Reset(props.whole_zoom)),
        Button::icon("table", "Show as a table").on(props.on_table.clone()),
        each(props.on_unfold.clone(), |it| {
            Button::icon("unfold", "Draw every state and edge").on(it)
        }),
    ];
    let [width, height, x, y, zoom] =
        [props.size.x, props.size.y, camera.shift.x, camera.shift.y, camera.zoom].map(Decimal);
    let class = classes!(
        "canvas",
        props.is_selectable.then_some("selectable"),
        (camera.zoom > props.whole_zoom).then_some("zoomed")
    );
    html! {
        <div {class} ref={element} style={format!("--across:{width}px;--down:{height}px")}>
            <div class="window">
                <div
                    class="picture"
                    data-testid={props.hook}
                    style={format!("transform:translate({x}px,{y}px) scale({zoom})")}
                >
                    { Html::from_html_unchecked(props.svg.clone()) }
                </div>
            </div>
            { tag("div", "tools", all(tools)) }
        </div>
    }
}

fn handle(
    name: &str,
    event: &Event,
    touches: &mut Touches,
    on_node: &Callback<usize>,
) -> Option<CameraMove> {
    let pointer: &PointerEvent = event.unchecked_ref();
    match name {
        "keydown" => return key(event.unchecked_ref()),
        "pointermove" => return touches.moved(pointer),
        // A plain wheel scrolls the page. A pinch on a touchpad comes with the control key.
        "wheel" if pointer.ctrl_key() => {
            let delta = event.unchecked_ref::<WheelEvent>().delta_y();
            return Some(CameraMove::Zoom(1.0 - delta.clamp(-25.0, 25.0) / 100.0));
        }
        "wheel" => {}
        "pointerdown" if pointer.button() == 0 => {
            touches.places.push((pointer.pointer_id(), place(pointer)));
            touches.travel = 0.0;
        }
        _ => {
            touches.places.retain(|(id, _)| *id != pointer.pointer_id());
            if name == "pointerup" && touches.travel <= SLIP {
                let node = event.target_dyn_into::<Element>()?.closest("[data-node]").ok()??;
                on_node.emit(node.get_attribute("data-node")?.parse().ok()?);
            }
        }
    }
    None
}

fn key(event: &KeyboardEvent) -> Option<CameraMove> {
    Some(match event.key().as_str() {
        "ArrowLeft" if event.shift_key() => CameraMove::Pan(PAN_STEP, 0.0),
        "ArrowRight" if event.shift_key() => CameraMove::Pan(-PAN_STEP, 0.0),
        "ArrowUp" if event.shift_key() => CameraMove::Pan(0.0, PAN_STEP),
        "ArrowDown" if event.shift_key() => CameraMove::Pan(0.0, -PAN_STEP),
        _ => return None,
    })
}
