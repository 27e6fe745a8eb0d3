//! One graph on the page: drawn whole or in part, or as a table.

use std::rc::Rc;

use yew::prelude::*;

use super::canvas::Canvas;
use super::export::{self, ShownGraph};
use super::room::use_room;
use super::widgets::{Button, all, each, remark, tag, when};
use super::{Store, table};
use crate::browser::layouts;
use crate::graph::arrange::StageSize;
use crate::graph::fit::{Fitted, Subject};
use crate::graph::geometry::Point;
use crate::graph::layout::Unlaid;
use crate::graph::neighbourhood::Neighbourhood;
use crate::graph::{Graph, Node, svg};

/// The space around a picture, in rem.
const PADDING: f64 = 0.5;

#[derive(PartialEq, Properties)]
pub struct GraphProps {
    pub store: Store,
    pub graph: Rc<Graph>,
    pub title: AttrValue,
    /// The `data-testid` around its SVG.
    pub hook: &'static str,
    /// What to draw and at what scale, if the stage has chosen. Otherwise the view fits the graph
    /// to its own box, whose size must then come from the style sheet.
    #[prop_or_default]
    pub staged: Option<(Fitted, f64)>,
    #[prop_or_default]
    pub on_select: Option<Callback<usize>>,
    /// Whether the buttons that export it stand below it.
    #[prop_or_default]
    pub has_exports: bool,
}

/// What the user has asked to see, in place of what fits.
#[derive(Clone)]
struct Wish {
    /// Tells the graph from the next one in the same place, to which the wish must not carry over.
    identity: String,
    nodes: Neighbourhood,
    is_unfolded: bool,
}

impl Wish {
    fn source<'a>(&self, subject: &'a Subject) -> &'a Graph {
        if self.is_unfolded { &subject.whole } else { &subject.simple }
    }
}

#[function_component]
pub fn GraphView(props: &GraphProps) -> Html {
    let GraphProps { store, graph, title, hook, staged, on_select, has_exports } = props;
    let identity = format!("{title} {} {}", graph.nodes.len(), graph.edges.len());
    let subject = use_memo(graph.clone(), |graph| Subject::new(graph.clone()));
    let wished = use_state(|| None::<Wish>);
    let table_of = use_state(|| None::<String>);
    let element = use_node_ref();
    let stage = use_room(&element).map(inside_padding);
    let update = use_force_update();
    let wake = Callback::from(move |()| update.force_update());

    let wish = wished.as_ref().filter(|wish| wish.identity == identity);
    let shows_table = table_of.as_ref() == Some(&identity);
    let picture = match (staged, wish, stage) {
        (Some(staged), None, _) => Ok(staged.clone()),
        (_, _, Some(stage)) => fit_to(stage, &subject, wish, &wake),
        (_, _, None) => Err(Unlaid::Pending),
    };
    let shown = picture.as_ref().ok().map(|(fitted, _)| fitted.clone());
    let drawing = ShownGraph { title: title.clone(), subject: subject.clone(), shown };
    export::use_listing(drawing.clone());
    let switch = {
        let next = (!shows_table).then(|| identity.clone());
        Callback::from(move |_| table_of.set(next.clone()))
    };

    let body = match picture {
        _ if shows_table => {
            let back = Button::text("Back to the picture").class("link").on(switch);
            all([table::table(graph, on_select.as_ref()), tag("p", "extent", back)])
        }
        Ok((fitted, scale)) => {
            let now = wish.cloned().unwrap_or_else(|| Wish {
                identity: identity.clone(),
                nodes: fitted.nodes.clone(),
                is_unfolded: false,
            });
            let can_grow = now.nodes.can_grow(now.source(&subject));
            let change = changes(&subject, now, wished.setter());
            let on_node = {
                let (change, on_select, part) =
                    (change.clone(), on_select.clone(), fitted.graph.clone());
                Callback::from(move |id| {
                    if part.nodes.iter().any(|node| node.id == id && node.has_more) {
                        change.emit(WishChange::Expand(id));
                    }
                    on_select.iter().for_each(|on_select| on_select.emit(id));
                })
            };
            let is_folded = is_folded(&fitted.graph, graph);
            let size = fitted.size.scaled(scale);
            let spare =
                stage.filter(|_| wish.is_some()).map_or(1.0, |it| size.scale_within(it.size));
            let canvas = html! {
                <Canvas
                    key={format!("{identity} {}", wish.map_or(0, |wish| wish.nodes.len()))}
                    svg={svg::write(&fitted.graph, &fitted.layout, title)}
                    {size}
                    focus={if spare < 1.0 { fitted.newest().scaled(scale) } else { Point::default() }}
                    whole_zoom={spare.min(1.0)}
                    hook={*hook}
                    is_selectable={on_select.is_some()}
                    {on_node}
                    on_table={switch.clone()}
                    on_unfold={is_folded.then(|| change.reform(|_| WishChange::Unfold))}
                />
            };
            let link = |label, it: WishChange| {
                Button::text(label).class("link").on(change.reform(move |_| it))
            };
            let parts = [
                when(fitted.is_part, || {
                    tag("span", "", format!("{} drawn", subject.extent(&fitted)))
                }),
                when(spare < 1.0, || tag("span", "", "Drag to see them all")),
                when(fitted.is_part && can_grow, || link("Show more", WishChange::Grow)),
                when(wish.is_some(), || link("Show less", WishChange::Forget)),
                when(fitted.is_part, || Button::text("Table").class("link").on(switch)),
            ];
            all([canvas, when(fitted.is_part || wish.is_some(), || tag("p", "extent", all(parts)))])
        }
        Err(Unlaid::Pending) => tag("p", "remark late", "Drawing…"),
        Err(Unlaid::Failed) => {
            all([remark("This graph could not be drawn."), table::table(graph, on_select.as_ref())])
        }
    };
    // A card on the stage that the user wants more of covers the others.
    let is_enlarged = staged.is_some() && (wish.is_some() || shows_table);
    let class = classes!(
        "graph",
        (staged.is_none() || is_enlarged).then_some("boxed"),
        is_enlarged.then_some("enlarged")
    );
    let exports = each(has_exports.then_some(&drawing), |it| export::buttons(store, it));
    html! { <><div {class} ref={element}>{ body }</div>{ exports }</> }
}

fn inside_padding(StageSize { size, rem }: StageSize) -> StageSize {
    StageSize { size: Point { x: size.x - PADDING * rem, y: size.y - PADDING * rem }, rem }
}

/// What to draw in a box, and at what scale. A wish is granted even if it overflows the box.
fn fit_to(
    stage: StageSize,
    subject: &Subject,
    wish: Option<&Wish>,
    wake: &Callback<()>,
) -> Result<(Fitted, f64), Unlaid> {
    let lay_out = |graph: &Graph| layouts::get(graph, wake);
    let room = stage.bare_room(stage.least_scale());
    let fitted = match wish {
        Some(wish) => Fitted::within(room, wish.source(subject), &wish.nodes, &lay_out)?,
        None => subject.fit(room, &lay_out)?,
    };
    let scale = stage.bare_room(1.0).scale_for(&fitted);
    Ok((fitted, scale.clamp(stage.least_scale(), stage.largest_scale())))
}

/// Folding makes words, draws a relation alone, or gives signs to nodes that had none.
fn is_folded(drawn: &Graph, whole: &Graph) -> bool {
    let has_words = drawn.state_count() > drawn.nodes.len();
    let is_relation_alone = drawn.arrows.is_empty() && !whole.arrows.is_empty();
    let has_new_sign =
        |node: &Node| whole.nodes.get(node.id).is_some_and(|it| it.sign != node.sign);
    has_words || is_relation_alone || drawn.nodes.iter().any(has_new_sign)
}

#[derive(Clone, Copy)]
enum WishChange {
    Grow,
    /// Adds the neighbours of the node with this id.
    Expand(usize),
    /// Draws every state and edge, with none folded.
    Unfold,
    Forget,
}

fn changes(
    subject: &Rc<Subject>,
    now: Wish,
    setter: UseStateSetter<Option<Wish>>,
) -> Callback<WishChange> {
    let subject = subject.clone();
    Callback::from(move |change| {
        let mut wish = now.clone();
        match change {
            WishChange::Grow => wish.nodes.grow(now.source(&subject)),
            WishChange::Expand(id) => wish.nodes.expand(now.source(&subject), id),
            WishChange::Unfold => {
                let count = now.nodes.cut(&subject.simple).state_count();
                (wish.nodes, wish.is_unfolded) = (Neighbourhood::of(&subject.whole, count), true);
            }
            WishChange::Forget => return setter.set(None),
        }
        setter.set(Some(wish));
    })
}
