// anywidget holds a widget's messages until its script has loaded. If that takes over two seconds,
// as in a busy browser, it drops them, and all later ones too. Then ipywidgets must have them direct.
async function listenEvenIfLate(model) {
  const widget = await model.widget_manager.get_model(model.get("own_id"));
  try {
    await widget._handle_comm_msg({ content: { data: {} } }); // says nothing, but is refused likewise
  } catch {
    const plainWidget = Object.getPrototypeOf(widget.constructor).prototype;
    widget.comm.on_msg(plainWidget._handle_comm_msg.bind(widget));
    widget.comm.send({ method: "request_state" });
  }
}
