// One panel of an explorer. Python sends SVG; only the layer that changed is replaced.
function render({ model, el }) {
  el.classList.add("onl-canvas");
  el.innerHTML = `<svg role="img" viewBox="${model.get("view_box")}">
    <g data-layer="background"></g><g data-layer="overlay"></g></svg>
    <div class="onl-legend" data-layer="legend"></div>`;
  const svg = el.querySelector("svg");

  const follow = (name, update) => {
    model.on(`change:${name}`, () => update(model.get(name)));
    update(model.get(name));
  };
  for (const layer of el.querySelectorAll("[data-layer]")) {
    follow(layer.dataset.layer, (markup) => (layer.innerHTML = markup));
  }
  follow("alt", (text) => svg.setAttribute("aria-label", text));
  follow("clickable", (on) => svg.classList.toggle("onl-clickable", on));

  svg.addEventListener("click", (event) => {
    const frame = svg.querySelector(".onl-frame").getBoundingClientRect();
    const across = (event.clientX - frame.left) / frame.width;
    const up = (frame.bottom - event.clientY) / frame.height;
    if (model.get("clickable") && Math.min(across, up) >= 0 && Math.max(across, up) <= 1) {
      model.send({ across, up });
    }
  });
}

export default { render };
