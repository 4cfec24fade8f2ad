// The map of locking regions, with a dot to move by mouse, finger or arrow keys.

import { setAttributes, shape } from "../shared/dom.js";
import { BOX, lockingRates, outline, placeOf, pointAfterKey, pointAt } from "./geometry.js";
import { nameOf } from "./words.js";

/**
 * @import { Axes, Point } from "./geometry.js"
 * @import { Heart, Region } from "./heart.js"
 */

const LEAST_NAME_GAP = 28;

/**
 * Returns what shows a heart on the map.
 * @param {SVGSVGElement} svg
 * @param {{ axes: Axes, regions: Region[], moved: (point: Point) => void }} host
 * @param {AbortSignal} signal
 */
export function lockingMap(svg, { axes, regions, moved }, signal) {
  const wedges = shape("g", {});
  const marker = shape("circle", { class: "marker", r: 10 });
  svg.replaceChildren(
    shape("rect", { class: "plot", ...BOX }),
    wedges,
    ...axisLabels(axes),
    marker,
  );
  /** @type {Heart | undefined} */
  let shown;

  /** @param {PointerEvent} event */
  function follow(event) {
    if (event.type === "pointerdown" && event.button === 0) svg.setPointerCapture(event.pointerId);
    if (!svg.hasPointerCapture(event.pointerId)) return;
    const onScreen = new DOMPoint(event.clientX, event.clientY);
    moved(pointAt(axes, onScreen.matrixTransform(svg.getScreenCTM()?.inverse())));
  }

  /** @param {KeyboardEvent} event */
  function nudge(event) {
    const point = shown && pointAfterKey(axes, shown, event.key);
    if (point) {
      event.preventDefault();
      moved(point);
    }
  }

  svg.addEventListener("pointerdown", follow, { signal });
  svg.addEventListener("pointermove", follow, { signal });
  svg.addEventListener("keydown", nudge, { signal });

  return (/** @type {Heart} */ heart) => {
    if (heart.heart_rate_bpm !== shown?.heart_rate_bpm) {
      wedges.replaceChildren(...wedgeShapes(axes, regions, heart));
    }
    shown = heart;
    const { x, y } = placeOf(axes, heart);
    setAttributes(marker, { cx: x, cy: y });
    svg.setAttribute(
      "aria-label",
      `Map of where the heart locks. The dot is ${whereabouts(regions, heart)}. ` +
        "Left and right arrows change the breathing rate, up and down the pull.",
    );
  };
}

/**
 * @param {Region[]} regions
 * @param {Heart} heart
 */
function whereabouts(regions, heart) {
  const rate = heart.breathing_rate_per_min;
  const around = regions.find((region) => {
    const rates = lockingRates(region, heart, false);
    return rates && rates[0] < rate && rate < rates[1];
  });
  return around ? `in the wedge of ${nameOf(around)}` : "outside the wedges";
}

/**
 * @param {Axes} axes
 * @param {Region[]} regions
 * @param {Heart} heart
 */
function wedgeShapes(axes, regions, heart) {
  const { low, high } = axes.breathing_rate_per_min;
  let named = Number.POSITIVE_INFINITY;
  return regions.flatMap((region) => {
    const shapes = [false, true].map((firmly) => {
      const corners = outline(region, heart, firmly).map((point) => placeOf(axes, point));
      const points = corners.map(({ x, y }) => `${x},${y}`).join(" ");
      return shape("polygon", { class: firmly ? "firm" : "edge", points });
    });
    const rate = (heart.heart_rate_bpm * region.breaths) / region.beats;
    const { x } = placeOf(axes, { breathing_rate_per_min: rate, coupling: 1 });
    if (rate < low || rate > high || named - x < LEAST_NAME_GAP) return shapes;
    named = x;
    return [...shapes, shape("text", { class: "ratio", x, y: BOX.y - 7 }, nameOf(region))];
  });
}

/** @param {Axes} axes */
function axisLabels(axes) {
  const { low, high } = axes.breathing_rate_per_min;
  const bottom = BOX.y + BOX.height;
  const rates = [3, 4, 6, 8, 10, 12, 15, 18, 21, 25, 30, 40].filter((r) => r >= low && r <= high);
  return [
    ...rates.map((rate) => {
      const { x } = placeOf(axes, { breathing_rate_per_min: rate, coupling: 0 });
      return shape("text", { x, y: bottom + 19 }, String(rate));
    }),
    shape("text", { x: BOX.x + BOX.width / 2, y: bottom + 37 }, "breaths a minute"),
    shape(
      "text",
      { transform: `translate(${BOX.x - 14} ${BOX.y + BOX.height / 2}) rotate(-90)` },
      "harder pull →",
    ),
  ];
}
