// Tells Python when the focus comes to this notebook, from another one or from another window.
function initialize({ model }) {
  listenEvenIfLate(model);
}

function render({ model, el }) {
  function arrived({ target, relatedTarget }) {
    const notebook = el.closest(".jp-NotebookPanel");
    if (notebook?.contains(target) && !notebook.contains(relatedTarget)) model.send({});
  }

  document.addEventListener("focusin", arrived);
  return () => document.removeEventListener("focusin", arrived);
}

export default { initialize, render };
