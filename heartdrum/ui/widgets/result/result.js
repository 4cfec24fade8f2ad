// The result's card as a widget.

import { find } from "../shared/dom.js";
import { widget } from "../shared/widget.js";
import { showCard } from "./card.js";

export default widget(({ root, trigger, signal }) => {
  let close = () => {};
  signal.addEventListener("abort", () => close());
  return (/** @type {import("./layout.js").Data} */ data) => {
    close();
    close = showCard(find(root, ".result", HTMLElement), data, () => trigger("listen", true));
  };
});
