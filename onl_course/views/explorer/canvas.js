// An explorer's panels and caption. Python sends SVG; only the layers that changed are replaced.
const TREMBLE = 3; // pixels that a hand may move in a click

function initialize({ model }) {
  listenEvenIfLate(model);
  // The other widgets' changes come with the picture. See carrier.py.
  // At once: a slider answers with its nearest step, and a late answer would undo the next move.
  model.on("change:cargo", () => {
    for (const [id, state] of Object.entries(model.get("cargo").states)) {
      model.widget_manager.get_model(id).then((passenger) => passenger.set_state(state));
    }
  });
  addEventListener("selectionchange", spareTheEditors, true);
  return () => removeEventListener("selectionchange", spareTheEditors, true);
}

// A new number in a box moves its caret. On hearing of that, every cell's editor would measure
// the page before the picture is painted.
function spareTheEditors(event) {
  if (event.target.matches?.(".onl-explorer input:not(:focus)")) event.stopPropagation();
}

function render({ model, el }) {
  el.classList.add("onl-screen");
  el.innerHTML = `<div class="onl-panels"></div>
    <div class="onl-refusal" role="alert"></div><div class="onl-caption"></div>`;
  const [row, refusal, caption] = el.children;
  const panels = [0, 1].map((number) => makePanel(model, number));
  row.append(...panels.map((panel) => panel.root));

  const follow = (name, update) => {
    model.on(`change:${name}`, () => update(model.get(name)));
    update(model.get(name));
  };
  follow("background_0", panels[0].setBackground);
  follow("background_1", panels[1].setBackground);
  follow("panels", (all) => panels.forEach((panel, number) => panel.show(all[number])));
  follow("caption", filler(caption));
  follow("problem", (markup) => {
    refusal.innerHTML = markup;
    el.classList.toggle("onl-refused", Boolean(markup));
  });
}

function makePanel(model, number) {
  const root = document.createElement("div");
  const box = model.get("view_box");
  root.className = "onl-canvas";
  root.innerHTML = `<div class="onl-plot">
      <svg viewBox="${box}" data-layer="background" aria-hidden="true"></svg>
      <svg viewBox="${box}" data-layer="overlay" role="img"></svg>
      <div class="onl-reach"><div class="onl-grip"></div></div>
    </div>
    <div class="onl-legend"><span class="onl-hint"></span><div data-layer="legend"></div></div>`;
  const [background, overlay, legend] = root.querySelectorAll("[data-layer]");
  const reach = root.querySelector(".onl-reach");
  const hint = root.querySelector(".onl-hint");
  const [setOverlay, setLegend, setHint] = [overlay, legend, hint].map(filler);
  let places = [];

  // The plotting area lies at the origin of the view box.
  const [left, top, width, height] = box.split(" ").map(Number);
  const [wide, high] = model.get("plot_size");
  Object.assign(reach.style, {
    left: percent(-left / width),
    top: percent(-top / height),
    width: percent(wide / width),
    height: percent(high / height),
  });
  watchHand(reach, () => places, (hand) => {
    // While the kernel is busy, ipywidgets keeps only the latest change. So no queue builds up.
    model.set("hand", { ...hand, panel: number });
    model.save_changes();
  });

  function show(panel) {
    root.hidden = !panel;
    places = panel?.handles ?? [];
    reach.hidden = !places.length;
    setOverlay(panel?.overlay ?? "");
    setLegend(panel?.legend ?? "");
    setHint(panel?.hint ?? "");
    overlay.setAttribute("aria-label", panel?.alt ?? "");
    reach.classList.toggle("onl-sideways", Boolean(panel?.sideways));
    placeHandles(reach, places);
  }
  return { root, show, setBackground: filler(background) };
}

// Handles are moved and not replaced, as a touch ends with the element that it began on.
function placeHandles(reach, places) {
  const handles = reach.getElementsByClassName("onl-handle");
  while (handles.length > places.length) handles[places.length].remove();
  while (handles.length < places.length) {
    reach.insertAdjacentHTML("beforeend", '<div class="onl-handle"></div>');
  }
  places.forEach((place, i) => put(handles[i], place));
}

function watchHand(reach, handlePlaces, report) {
  const grip = reach.querySelector(".onl-grip");
  let press = null;

  const placeOf = (event) => {
    const frame = reach.getBoundingClientRect();
    return [(event.clientX - frame.left) / frame.width, (frame.bottom - event.clientY) / frame.height];
  };
  const follow = (event) => {
    press.now = placeOf(event).map((share, i) => Math.min(1, Math.max(0, share + press.offset[i])));
    put(grip, press.now);
  };
  const send = (released) => report({ ...press.hand, now: press.now, released });

  reach.addEventListener("pointerdown", (event) => {
    if (press || event.button !== 0) return;
    event.preventDefault(); // or JupyterLab would select the cell, and might scroll to it
    reach.setPointerCapture(event.pointerId);
    const at = placeOf(event);
    const onHandle = event.target.classList.contains("onl-handle");
    const grabbed = onHandle ? nearest(handlePlaces(), at, reach) : at;
    press = {
      event,
      offset: grabbed.map((share, i) => share - at[i]),
      hand: { gesture: Math.floor(Math.random() * 1e9), grabbed, on_handle: onHandle },
    };
  });
  reach.addEventListener("pointermove", (event) => {
    if (press?.event.pointerId !== event.pointerId) return;
    const way = Math.hypot(event.clientX - press.event.clientX, event.clientY - press.event.clientY);
    const scrolls = event.pointerType !== "mouse" && !press.hand.on_handle;
    if (scrolls || (!press.now && way < TREMBLE)) return;
    follow(event);
    send(false);
    reach.classList.add("onl-dragging");
  });
  const letGo = (event) => {
    if (press?.event.pointerId !== event.pointerId) return;
    if (event.type === "pointerup" && !press.now && !press.hand.on_handle) follow(press.event);
    if (press.now) send(true);
    reach.classList.remove("onl-dragging");
    press = null;
  };
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"]) {
    reach.addEventListener(type, letGo);
  }
}

// Handles may overlap, and the one on top need not be the one that was meant.
function nearest(places, [across, up], reach) {
  const distance = ([x, y]) =>
    Math.hypot((x - across) * reach.clientWidth, (y - up) * reach.clientHeight);
  return places.reduce((best, place) => (distance(place) < distance(best) ? place : best));
}

function put(element, [across, up]) {
  Object.assign(element.style, { left: percent(across), top: percent(1 - up) });
}

function percent(share) {
  return `${100 * share}%`;
}

// Gives a function that sets an element's markup, unless it has that already.
function filler(element) {
  let shown = "";
  return (markup) => {
    if (markup !== shown) element.innerHTML = shown = markup;
  };
}

export default { initialize, render };
