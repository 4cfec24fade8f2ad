// The card as a PNG. A copy without buttons is laid out off the screen, and painted from there.

import { element } from "../shared/dom.js";
import { layOut } from "./layout.js";

const WIDTH_PX = 1200;

/**
 * @param {HTMLElement} host where the card's styles apply
 * @param {import("./layout.js").Data} data
 * @returns {Promise<Blob>}
 */
export function pictureOf(host, data) {
  const { card, after, draw } = layOut(data);
  const maker = `Heartdrum${data.simulated ? " (simulated)" : ""}`;
  after.append(element("p", { class: "small" }, element("b", {}, maker), ` · ${data.footnote}`));
  const copy = element("div", { class: "result still", "aria-hidden": "true" }, card);
  host.after(copy);
  try {
    draw();
    const canvas = painted(copy);
    return new Promise((done, fail) =>
      canvas.toBlob((png) => (png ? done(png) : fail(new Error("The picture could not be made.")))),
    );
  } finally {
    copy.remove();
  }
}

/** @param {HTMLElement} copy */
function painted(copy) {
  const box = copy.getBoundingClientRect();
  const scale = WIDTH_PX / box.width;
  const canvas = element("canvas", { width: WIDTH_PX, height: Math.round(box.height * scale) });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = getComputedStyle(copy).backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  pen.translate(-box.x, -box.y);
  paint(pen, copy);
  return canvas;
}

/**
 * @param {CanvasRenderingContext2D} pen in the page's coordinates
 * @param {Element} part
 */
function paint(pen, part) {
  const style = getComputedStyle(part);
  if (style.visibility === "hidden") return;
  pen.save();
  pen.globalAlpha *= Number(style.opacity);
  pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  if (part instanceof SVGGeometryElement || part instanceof SVGTextElement) {
    paintShape(pen, part, style);
  } else {
    if (part instanceof SVGSVGElement && part.ownerSVGElement) clipTo(pen, part);
    pen.fillStyle = style.color;
    for (const child of part.childNodes) {
      if (child instanceof Element) paint(pen, child);
      else if (child instanceof Text) paintWords(pen, child);
    }
  }
  pen.restore();
}

/**
 * Each word goes where the browser has put it.
 * @param {CanvasRenderingContext2D} pen
 * @param {Text} text
 */
function paintWords(pen, text) {
  const range = new Range();
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    range.setStart(text, index);
    range.setEnd(text, index + word.length);
    const { x, y } = range.getBoundingClientRect();
    pen.fillText(word, x, y + pen.measureText(word).fontBoundingBoxAscent);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {SVGGeometryElement | SVGTextElement} part a path, a rectangle or text
 * @param {CSSStyleDeclaration} style
 */
function paintShape(pen, part, style) {
  const { a, b, c, d, e, f } = part.getScreenCTM() ?? new DOMMatrix();
  const number = (/** @type {string} */ name) => Number(part.getAttribute(name));
  pen.transform(a, b, c, d, e, f);
  const path = new Path2D(part.getAttribute("d") ?? "");
  if (part instanceof SVGRectElement) {
    path.rect(number("x"), number("y"), number("width"), number("height"));
  }
  if (style.stroke !== "none") {
    pen.strokeStyle = style.stroke;
    pen.lineWidth = Number.parseFloat(style.strokeWidth);
    [pen.lineCap, pen.lineJoin] = ["round", "round"];
    pen.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
    pen.stroke(path);
  }
  if (style.fill === "none") return;
  pen.fillStyle = style.fill;
  pen.globalAlpha *= Number(style.fillOpacity);
  pen.fill(path);
  pen.textAlign = style.textAnchor === "end" ? "end" : "center";
  pen.fillText(part.textContent ?? "", number("x"), number("y"));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {SVGSVGElement} inner a picture within a picture
 */
function clipTo(pen, inner) {
  const { parentNode: group, width, height } = inner;
  const corner = group instanceof SVGGElement ? group.getScreenCTM() : null;
  pen.beginPath();
  pen.rect(corner?.e ?? 0, corner?.f ?? 0, width.baseVal.value, height.baseVal.value);
  pen.clip();
}
