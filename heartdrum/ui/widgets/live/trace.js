// A line that fills its picture, whatever its size in numbers.

/**
 * The newest value is at the right edge.
 * @param {SVGPathElement} path in a box of 300 by 80
 * @param {number[]} values
 * @param {number} most values fill the width
 * @param {number} leastSpan so that a flat line is not blown up into a wave
 */
export function drawTrace(path, values, most, leastSpan) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const span = 1.15 * Math.max(high - low, leastSpan);
  const points = values.map((value, i) => {
    const x = (300 * (most - values.length + i)) / (most - 1);
    return `${i ? "L" : "M"}${x.toFixed(1)} ${(40 - (80 * (value - (low + high) / 2)) / span).toFixed(1)}`;
  });
  path.setAttribute("d", points.join(""));
}
