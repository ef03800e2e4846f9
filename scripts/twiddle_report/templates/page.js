// The page works without this. It adds values under a finger, switching a whole group of series, and links that unfold.
const tip = document.getElementById("tip");
const reach = 18;

function showNearestPoint(event) {
  const picture = event.target.closest("figure > svg");
  let nearest = null;
  let distance = reach;
  for (const title of picture ? picture.querySelectorAll("use > title") : []) {
    const box = title.parentNode.getBoundingClientRect();
    const away = Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    if (box.width > 0 && away < distance) [nearest, distance] = [{ title, box }, away];
  }
  tip.hidden = !nearest;
  if (!nearest) return;
  tip.textContent = nearest.title.textContent;
  tip.style.left = "0";
  const left = Math.min(nearest.box.x - tip.offsetWidth / 2, document.documentElement.clientWidth - tip.offsetWidth - 4);
  tip.style.left = `${scrollX + Math.max(left, 4)}px`;
  tip.style.top = `${scrollY + nearest.box.y - tip.offsetHeight - 8}px`;
}

function openLinked(hash) {
  const target = document.getElementById(hash.slice(1));
  for (const fold of [target?.closest("section")?.querySelector("details"), target?.closest("details")]) {
    if (fold) fold.open = true;
  }
}

openLinked(location.hash);
addEventListener("hashchange", () => openLinked(location.hash));
document.addEventListener("pointermove", showNearestPoint);
document.addEventListener("pointerdown", showNearestPoint);
document.addEventListener("click", (event) => {
  if (event.target.matches("a[href^='#']")) openLinked(event.target.hash);
  if (event.target.matches(".legend span")) {
    const boxes = [...event.target.parentNode.querySelectorAll("input")];
    const show = boxes.some((box) => !box.checked);
    for (const box of boxes) box.checked = show;
  }
  if (event.target.matches(".legend span, .legend input")) fitAxes(event.target.closest("figure"));
});
