// Boxes whose every keystroke goes to Python, and stays in the browser until it has been saved.
const SIGNS = {
  right: ["✓", "right"],
  wrong: ["✗", "wrong"],
  unjudged: ["?", "could not be judged"],
  unread: ["!", "could not be read"],
};
const WAITING =
  "Not saved yet: the kernel is busy or has stopped. This browser keeps what you type, " +
  "and puts it back when you run the cell again.";
const PATIENCE_MS = 2500;
const TYPESETTING_MS = 200;
const GUIDE = "Fill in as many boxes as you like. Leave empty those that a row has no use for.";

// With a button or a menu in focus, JupyterLab would take "1" or "dd" for a command to the cell.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches?.(".onl-study :is(select, button)")) target.dataset.lmSuppressShortcuts = "";
});

function initialize({ model }) {
  listenEvenIfLate(model);
}

function render({ model, el }) {
  el.classList.add("onl-fields", "tex2jax_ignore", "mathjax_ignore");
  el.innerHTML = `<div class="onl-sheet"></div><div class="onl-meaning" aria-hidden="true"></div>
    <div class="onl-notice" role="status"></div>`;
  const [sheet, meaning, notice] = el.children;
  const boxes = () => [...sheet.querySelectorAll("[data-key]")];
  let [pending, receipt, store, timer, isLate] = [{}, null, "", null, false];

  function keep() {
    try {
      if (store && Object.keys(pending).length) localStorage.setItem(store, JSON.stringify(pending));
      else localStorage.removeItem(store);
    } catch {} // a private window may have no storage
  }

  function kept() {
    try {
      return JSON.parse(localStorage.getItem(store)) ?? {};
    } catch {
      return {};
    }
  }

  function send() {
    keep();
    receipt = Math.random().toString(36).slice(2);
    timer ??= setTimeout(() => ((isLate = true), tell()), PATIENCE_MS);
    model.send({ edits: pending, receipt });
  }

  function tell() {
    notice.textContent = model.get("notice") || (isLate ? WAITING : "");
  }

  // A spare row or box appears once the one before it, or it or a later one, is in use.
  function reveal() {
    const isUsed = (part) => [...part.querySelectorAll("[data-key]")].some((box) => box.value);
    for (const list of sheet.querySelectorAll(":has(> .onl-spare)")) {
      const parts = [...list.children];
      const last = parts.findLastIndex(isUsed);
      parts.forEach((part, i) => (part.hidden = part.matches(".onl-spare") && i > last + 1));
    }
  }

  function fill() {
    const entries = { ...model.get("entries"), ...pending };
    for (const box of boxes()) {
      const text = entries[box.dataset.key] ?? "";
      if (box.value !== text) box.value = text;
    }
    reveal();
  }

  function mark() {
    const marks = model.get("marks");
    for (const box of boxes()) {
      const [verdict, age] = (marks[box.dataset.key] ?? "").split(" ");
      const [sign, words] = SIGNS[verdict] ?? ["", ""];
      Object.assign(box.parentElement.dataset, { verdict, age: age ?? "" });
      Object.assign(box.nextElementSibling, { textContent: sign, title: words });
      box.setAttribute("aria-invalid", verdict === "wrong" || verdict === "unread");
      box.setAttribute("aria-description", words);
    }
  }

  function guide() {
    meaning.textContent = sheet.querySelector("table") ? GUIDE : "";
  }

  function draw() {
    const focused = sheet.contains(document.activeElement) && document.activeElement.dataset.key;
    sheet.innerHTML = model.get("markup");
    fill();
    mark();
    guide();
    boxes().find((box) => box.dataset.key === focused)?.focus();
  }

  function update() {
    if (model.get("heard") === receipt) {
      clearTimeout(timer);
      [pending, receipt, timer, isLate] = [{}, null, null, false];
      keep();
    }
    const name = model.get("store") && `onl-course:${model.get("store")}`;
    if (name !== store) {
      const isOnItsWay = receipt !== null;
      if (isOnItsWay) localStorage.removeItem(store);
      store = name;
      pending = { ...kept(), ...pending };
      if (Object.keys(pending).length && !isOnItsWay) send();
      else keep();
    }
    fill();
    tell();
  }

  sheet.addEventListener("input", ({ target }) => {
    pending[target.dataset.key] = target.value;
    reveal();
    send();
  });
  sheet.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || !event.target.dataset.key) return;
    event.preventDefault();
    const stops = el.closest(".onl-study").querySelectorAll("[data-key], .onl-buttons button");
    const shown = [...stops].filter((stop) => stop.checkVisibility?.() ?? stop.offsetParent);
    shown[shown.indexOf(event.target) + 1]?.focus();
  });
  sheet.addEventListener("focusin", ({ target }) => {
    meaning.textContent = target.closest("[data-meaning]")?.dataset.meaning ?? "";
  });
  sheet.addEventListener("focusout", guide);

  model.on("change:markup", draw);
  model.on("change:marks", mark);
  model.on("msg:custom", () => {
    const message = el.closest(".onl-study")?.querySelector(".onl-message");
    setTimeout(() => message?.scrollIntoView({ block: "nearest" }), TYPESETTING_MS);
  });
  for (const name of ["entries", "heard", "store", "notice"]) model.on(`change:${name}`, update);
  draw();
  update();
  return () => clearTimeout(timer);
}

export default { initialize, render };
