import { render } from "preact";
import { App } from "./app";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/views.css";
import "./styles/state.css";
import "./styles/figures.css";
import "./styles/narrow.css";

const place = document.getElementById("app");
if (place) {
  place.replaceChildren();
  render(<App />, place);
}
