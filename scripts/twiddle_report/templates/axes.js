// Fits a figure's axes to the series that are switched on. The drawn axes are the widest that they get.
const drawnPictures = new WeakMap();
const coordinate = (element, name) => Number(element.getAttribute(name));

// How places along the axis `name` move, and its new ticks. Null if the axis stays as it is drawn.
function zoomOf(view, name, markers) {
  const axis = view[name];
  if (!axis) return null;
  const [start, length] = name === "x" ? [view.left, view.width] : [view.top + view.height, -view.height];
  const [flat, unflat] = axis.logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const span = flat(axis.high) - flat(axis.low);
  const fractionOf = (value) => (flat(value) - flat(axis.low)) / span;
  const valueAt = (fraction) => unflat(flat(axis.low) + fraction * span);

  const fractions = [...markers.map((marker) => (coordinate(marker, name) - start) / length), ...axis.include.map(fractionOf)];
  const [least, most] = [Math.min, Math.max].map((pick) => fractions.reduce((a, b) => pick(a, b)));
  const spare = Math.max((most - least) * view.spare, 0.01);
  const [from, to] = [Math.max(least - spare, 0), Math.min(most + spare, 1)];
  if (to - from > 0.99) return null;
  const placeAt = (fraction) => start + (length * (fraction - from)) / (to - from);
  const ticks = ticksBetween(valueAt(from), valueAt(to), axis, (value) => placeAt(fractionOf(value)), name === "x");
  const holds = (place) => Math.abs((place - start) / length - 0.5) <= 0.5;
  return ticks.length ? { ticks, holds, move: (place) => placeAt((place - start) / length) } : null;
}

// Words keep their distance from what they name: the nearest marker of their series, or a rule.
function moveWords(picture, part, name, zoom) {
  const words = part.querySelector("text");
  const away = (marker) => Math.hypot(...["x", "y"].map((one) => coordinate(marker, one) - coordinate(words, one)));
  const markers = "series" in part.dataset ? [...picture.querySelectorAll(`.s${part.dataset.series} use`)] : [];
  const place = coordinate(markers.sort((a, b) => away(a) - away(b))[0] ?? words, name);
  const shift = zoom.move(place) - place;
  part.setAttribute("transform", `${part.getAttribute("transform") ?? ""} translate(${name === "x" ? `${shift} 0` : `0 ${shift}`})`);
  if (!zoom.holds(place + shift)) part.style.visibility = "hidden";
}

function moveLines(part, name, zoom) {
  const numbers = name === "x" ? /(?<=[ML])[-\d.e]+/g : /(?<=[ML]\S+ )[-\d.e]+/g;
  for (const marker of part.querySelectorAll("use")) marker.setAttribute(name, zoom.move(coordinate(marker, name)));
  for (const line of part.querySelectorAll("path")) {
    line.setAttribute("d", line.getAttribute("d").replace(numbers, (place) => zoom.move(Number(place))));
  }
}

function redrawTicks(picture, view, name, ticks) {
  const [pattern, ...others] = picture.querySelectorAll(`.${name}-tick`);
  for (const other of others) other.remove();
  pattern.replaceWith(
    ...ticks.map(([place, label]) => {
      const tick = pattern.cloneNode(true);
      tick.querySelector("text").textContent = label;
      tick.querySelector("text").setAttribute(name, name === "x" ? place : place + 3);
      return tick;
    }),
  );
  const line = ([place]) => (name === "x" ? `M${place} ${view.top}v${view.height}` : `M${view.left} ${place}h${view.width}`);
  picture.querySelector(`.${name}-grid path`).setAttribute("d", ticks.map(line).join(""));
}

function fitAxes(figure) {
  const picture = figure.querySelector(":scope > svg[data-view]");
  if (!picture) return;
  if (!drawnPictures.has(picture)) drawnPictures.set(picture, picture.innerHTML);
  picture.innerHTML = drawnPictures.get(picture);

  const view = JSON.parse(picture.dataset.view);
  const boxes = [...figure.querySelectorAll(".legend input")];
  const markers = boxes.flatMap((box, place) => (box.checked ? [...picture.querySelectorAll(`.s${place} use`)] : []));
  if (markers.length === 0 || boxes.every((box) => box.checked)) return;
  const zooms = ["x", "y"].map((name) => [name, zoomOf(view, name, markers)]).filter(([, zoom]) => zoom);
  const partsAlong = (name) => [...picture.querySelectorAll(`:scope > [data-series], :scope > .${name}-rule`)];
  const hasWords = (part) => part.querySelector("text");
  for (const [name, zoom] of zooms) {
    // In a list, which has no vertical scale, a series's words stand in the margin.
    const moving = partsAlong(name).filter((part) => hasWords(part) && (view.y || !("series" in part.dataset)));
    for (const part of moving) moveWords(picture, part, name, zoom);
  }
  for (const [name, zoom] of zooms) {
    for (const part of partsAlong(name).filter((part) => !hasWords(part))) moveLines(part, name, zoom);
    redrawTicks(picture, view, name, zoom.ticks);
  }
}
