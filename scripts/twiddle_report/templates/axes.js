// Fits a figure's vertical axis to the series that are switched on. The drawn axis is the widest it gets.
const drawnViews = new WeakMap();

function tickValues(low, high, logarithmic) {
  const within = (values) => values.filter((value) => value >= low && value <= high);
  const steps = (from, to) => Array.from({ length: Math.ceil(to) - Math.floor(from) + 1 }, (_, i) => Math.floor(from) + i);
  if (logarithmic && high / low >= 5) {
    const decades = steps(Math.log10(low), Math.log10(high));
    const stride = Math.ceil(decades.length / 10);
    const multiples = high / low < 500 ? [1, 2, 5] : [1];
    return within(decades.filter((e) => e % stride === 0).flatMap((e) => multiples.map((m) => m * 10 ** e)));
  }
  const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade * 7 >= high - low);
  return within(steps(low / step, high / step).map((count) => count * step));
}

function tickLabel(value, scale) {
  const rounded = (number) => String(Number(number.toPrecision(4)));
  if (scale === "RATIO") return `${rounded(value)}×`;
  if (scale === "TIME") {
    const [unit, size] = [["s", 1e9], ["ms", 1e6], ["µs", 1e3]].find(([, size]) => value >= 0.9995 * size) ?? ["ns", 1];
    return `${rounded(value / size)} ${unit}`;
  }
  if (scale === "LINEAR" || (value >= 1e-3 && value <= 1e5)) return rounded(value);
  const [mantissa, exponent] = value.toExponential(2).split("e");
  const raised = String(Number(exponent)).replace(/./g, (digit) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(digit)]);
  return `${Number(mantissa) === 1 ? "" : `${Number(mantissa)}×`}10${raised}`;
}

// `move` takes a height in the drawn picture to the new one.
function moveContents(picture, move, isInView) {
  for (const part of picture.querySelectorAll(":scope > [data-series], :scope > .rule")) {
    const words = part.querySelector("text");
    if (words) {
      const y = Number(words.getAttribute("y"));
      part.setAttribute("transform", `translate(0 ${move(y) - y})`);
      part.style.visibility = isInView(move(y) - 3) ? "" : "hidden";
      continue;
    }
    for (const marker of part.querySelectorAll("use")) marker.setAttribute("y", move(Number(marker.getAttribute("y"))));
    for (const line of part.querySelectorAll("path")) {
      line.setAttribute("d", line.getAttribute("d").replace(/(?<=[ML]\S+ )[-\d.e]+/g, (y) => move(Number(y))));
    }
  }
}

function redrawTicks(picture, view, ticks) {
  const [pattern, ...others] = picture.querySelectorAll(".tick");
  for (const other of others) other.remove();
  pattern.replaceWith(
    ...ticks.map(([y, label]) => {
      const tick = pattern.cloneNode(true);
      tick.querySelector("text").textContent = label;
      tick.querySelector("text").setAttribute("y", y + 3);
      return tick;
    }),
  );
  picture.querySelector(".levels path").setAttribute("d", ticks.map(([y]) => `M${view.left} ${y}h${view.width}`).join(""));
}

function fitAxis(figure) {
  const picture = figure.querySelector(":scope > svg[data-view]");
  if (!picture) return;
  if (!drawnViews.has(picture)) drawnViews.set(picture, picture.innerHTML);
  picture.innerHTML = drawnViews.get(picture);

  const view = JSON.parse(picture.dataset.view);
  const [flat, unflat] = view.logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const heightOf = (value) => view.top + (view.height * (flat(view.high) - flat(value))) / (flat(view.high) - flat(view.low));
  const valueAt = (y) => unflat(flat(view.high) - ((y - view.top) * (flat(view.high) - flat(view.low))) / view.height);
  const boxes = [...figure.querySelectorAll(".legend input")];
  const markers = boxes.flatMap((box, place) => (box.checked ? [...picture.querySelectorAll(`.s${place} use`)] : []));
  if (markers.length === 0 || boxes.every((box) => box.checked)) return;

  const heights = [...markers.map((marker) => Number(marker.getAttribute("y"))), ...view.include.map(heightOf)];
  const [highest, lowest] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  const spare = Math.max((lowest - highest) * 0.06, view.height / 100);
  const top = Math.max(highest - spare, view.top);
  const bottom = Math.min(lowest + spare, view.top + view.height);
  const move = (y) => view.top + ((y - top) * view.height) / (bottom - top);
  const values = tickValues(valueAt(bottom), valueAt(top), view.logarithmic);
  if (values.length < 2) return;
  moveContents(picture, move, (y) => y >= view.top - 1 && y <= view.top + view.height + 1);
  redrawTicks(picture, view, values.map((value) => [move(heightOf(value)), tickLabel(value, view.scale)]));
}
