// The marking page. Python has made every piece of HTML inert; all else here goes in as text.
const LAYOUT = `
<div class="onl-bar">
  <select data-part="exercise" aria-label="exercise"></select>
  <label><input type="checkbox" data-part="everyone"> all answers</label>
  <label><input type="checkbox" data-part="hidden"> hide names</label>
</div>
<div class="onl-panes">
  <section>
    <h4>The question</h4><div data-part="question"></div>
    <h4>The model answer</h4><div data-part="model"></div><p class="onl-typed" data-part="expected"></p>
  </section>
  <section data-part="pane">
    <p class="onl-warning" data-part="stale"></p>
    <div data-part="work"></div><p class="onl-typed onl-aside" data-part="grader"></p>
  </section>
</div>
<div class="onl-bar">
  <select data-part="student" aria-label="student"></select>
  <label>points <input data-part="points" inputmode="decimal" autocomplete="off"></label>
  <span data-part="most"></span>
  <label class="onl-wide">comment <textarea data-part="comment" rows="1"></textarea></label>
  <button data-part="next">Next</button><span data-part="saved" role="status"></span>
</div>
<p class="onl-warning" data-part="problem" role="alert"></p>
<div class="onl-reuse" data-part="reuse"></div>
<p class="onl-aside" data-part="keys">Enter: next. ↑ ↓: previous, next. Tab: the comment. In the
points box, a letter takes that comment and its points. Click a picture to turn it.</p>`;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const PATIENCE_MS = 4000;
const LATE = "The kernel does not answer, so the last change is not saved. Run the cell again.";
const STALE = "This answer has changed since it was marked. Press Enter to confirm the mark.";
const DONE = "Nothing waits for a person. Run onl grade again to put these marks in the reports.";

function initialize({ model }) {
  listenEvenIfLate(model);
}

function render({ model, el }) {
  el.classList.add("onl-marking", "tex2jax_ignore", "mathjax_ignore");
  el.dataset.lmSuppressShortcuts = "";
  el.innerHTML = LAYOUT;
  const parts = [...el.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part]);
  const ui = Object.fromEntries(parts);
  const replies = new Map();
  let [queue, exercises, listed, current, reusable] = [null, [], [], null, []];
  let saving = Promise.resolve(true);

  function ask(kind, details) {
    const id = Math.random().toString(36).slice(2);
    const timer = setTimeout(() => (ui.problem.textContent = LATE), PATIENCE_MS);
    model.send({ id, asks: { kind, ...details } });
    return new Promise((resolve) => replies.set(id, resolve)).then((reply) => {
      clearTimeout(timer);
      if (reply.refusal || reply.problems || ui.problem.textContent === LATE) {
        ui.problem.textContent = reply.refusal ?? reply.problems?.join("\n") ?? "";
      }
      if (reply.exercises) listExercises(reply.exercises, reply.exercise ?? queue.exercise);
      return reply;
    });
  }

  function listExercises(all, chosen) {
    exercises = all;
    const label = ({ name, waiting }) => (waiting ? `${name} (${waiting} to mark)` : name);
    ui.exercise.replaceChildren(...all.map((one, i) => new Option(label(one), i)));
    ui.exercise.value = chosen;
  }

  async function open(exercise) {
    const reply = await ask("queue", { exercise });
    if (reply.refusal) return;
    queue = reply;
    ui.question.innerHTML = queue.question;
    ui.model.innerHTML = queue.model;
    ui.most.textContent = `of ${queue.most}`;
    relist();
  }

  // The list stays as it is while marks are given, so that going back finds them.
  function relist() {
    const isOpen = (answer) => answer.forPerson || answer.stale || answer.points;
    const open = queue.answers.filter(isOpen);
    listed = ui.everyone.checked || !open.length ? [...queue.answers] : open;
    // The alphabet would give the names away.
    if (ui.hidden.checked) listed.sort((a, b) => a.id.localeCompare(b.id));
    show(listed.find((answer) => answer.waits) ?? listed[0]);
  }

  function listStudents() {
    const options = listed.map((answer, i) => {
      const isTwice = listed.some((other) => other !== answer && other.student === answer.student);
      const name = answer.student + (isTwice ? `, ${answer.file.split("/").at(-1)}` : "");
      const sign = answer.waits ? "○" : "✓";
      return new Option(`${sign} ${i + 1} of ${listed.length}${ui.hidden.checked ? "" : `: ${name}`}`);
    });
    ui.student.replaceChildren(...options);
    ui.student.selectedIndex = listed.indexOf(current);
  }

  function listComments() {
    const marks = queue.answers.filter((answer) => answer !== current && answer.comment);
    // A comment keeps its letter for as long as the exercise is open.
    queue.comments ??= new Map();
    for (const { comment, points } of marks) queue.comments.set(comment, points);
    reusable = [...queue.comments].slice(0, LETTERS.length);
    const buttons = reusable.map(([comment, points], i) => {
      const button = Object.assign(document.createElement("button"), { onclick: () => reuse(i) });
      const key = Object.assign(document.createElement("kbd"), { textContent: LETTERS[i] });
      button.append(key, ` ${comment}${points && ` (${points})`}`);
      return button;
    });
    ui.reuse.replaceChildren(...buttons);
  }

  async function show(answer) {
    current = answer;
    [ui.points.value, ui.comment.value] = [answer.points, answer.comment];
    ui.stale.textContent = answer.stale ? STALE : "";
    ui.work.innerHTML = ui.grader.textContent = ui.saved.textContent = ui.points.placeholder = "";
    listStudents();
    listComments();
    ui.points.focus({ preventScroll: true });
    ui.points.select();
    const reply = await ask("work", { answer: answer.id });
    if (current !== answer || reply.refusal) return;
    ui.work.innerHTML = reply.work;
    // An individual paper has its own numbers.
    ui.question.innerHTML = reply.question;
    ui.model.innerHTML = reply.model;
    ui.pane.scrollTop = 0;
    ui.expected.textContent = reply.expected;
    ui.points.placeholder = answer.forPerson ? "" : reply.automatic;
    const given = reply.automatic === null ? "" : ` gave ${reply.automatic}`;
    // Its remarks may name a file, and so the student.
    const remarks = ui.hidden.checked ? reply.feedback.replace(/\S+\.[a-z]{3,5}\b/gi, "…") : reply.feedback;
    ui.grader.textContent = `The grader${given}: ${remarks}`;
  }

  function save() {
    const [answer, points, comment] = [current, ui.points.value, ui.comment.value];
    ui.saved.textContent = "saving";
    const sent = ask("save", { answer: answer.id, points, comment }).then((reply) => {
      if (!reply.refusal) {
        Object.assign(answer, { points: points.trim(), comment: comment.trim(), stale: false });
        answer.waits = reply.waits;
      }
      if (saving === sent && current === answer) {
        ui.saved.textContent = reply.refusal ? "not saved" : "saved";
        ui.stale.textContent = answer.stale ? STALE : "";
        listStudents();
      }
      return !reply.refusal;
    });
    saving = sent;
  }

  function reuse(i) {
    const [comment, points] = reusable[i];
    ui.comment.value = comment;
    if (!ui.points.value || ui.points.selectionStart === 0) ui.points.value = points;
    ui.points.focus();
    save();
  }

  // Nothing is left behind unsaved. Keys pressed meanwhile must not go to the old answer.
  async function leave(go) {
    if (ui.points.readOnly) return;
    ui.points.readOnly = ui.comment.readOnly = true;
    const isSaved = await saving;
    if (isSaved) await go();
    else listStudents(), listExercises(exercises, queue.exercise);
    ui.points.readOnly = ui.comment.readOnly = false;
  }

  function step(by) {
    const other = listed[listed.indexOf(current) + by];
    if (other) show(other);
    return Boolean(other);
  }

  async function onward() {
    if (step(1)) return;
    const skipped = listed.find((answer) => answer.waits && answer !== current);
    const later = exercises.findIndex((one, i) => one.waiting && i !== queue.exercise);
    if (skipped) show(skipped);
    else if (later >= 0) await open(later);
    else if (!current.waits) ui.saved.textContent = DONE;
  }

  function confirm() {
    if (current.stale && !ui.points.readOnly) save();
    leave(onward);
  }

  for (const box of [ui.points, ui.comment]) {
    box.addEventListener("input", save);
    box.addEventListener("keydown", (event) => {
      const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
      const by = box === ui.points && { ArrowUp: -1, ArrowDown: 1 }[event.key];
      const letter = box === ui.points && event.key.length === 1 ? LETTERS.indexOf(event.key) : -1;
      if (!isPlain || !current) return;
      if (event.key === "Enter" && !event.shiftKey) confirm();
      else if (by) leave(() => step(by));
      else if (letter >= 0) reusable[letter] && !box.readOnly && reuse(letter);
      else return;
      event.preventDefault();
    });
  }
  ui.next.addEventListener("click", confirm);
  ui.student.addEventListener("change", ({ target: { selectedIndex } }) => {
    leave(() => void show(listed[selectedIndex]));
  });
  ui.exercise.addEventListener("change", ({ target: { value } }) => leave(() => open(Number(value))));
  ui.everyone.addEventListener("change", () => leave(relist));
  ui.hidden.addEventListener("change", () => {
    localStorage.setItem("onl-course:hide-names", ui.hidden.checked || "");
    leave(relist);
  });
  ui.work.addEventListener("click", ({ target }) => target.matches("img") && turn(target));
  model.on("msg:custom", (reply) => {
    replies.get(reply.id)?.(reply);
    replies.delete(reply.id);
  });

  ui.hidden.checked = Boolean(localStorage.getItem("onl-course:hide-names"));
  open(null).then(() => el.scrollIntoView({ block: "end" }));
}

// A quarter turn, for a photograph that was taken sideways.
function turn(picture) {
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [picture.naturalHeight, picture.naturalWidth];
  const pen = canvas.getContext("2d");
  pen.setTransform(0, 1, -1, 0, canvas.width, 0);
  pen.drawImage(picture, 0, 0);
  picture.src = canvas.toDataURL();
}

export default { initialize, render };
