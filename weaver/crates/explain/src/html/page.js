"use strict";

const RESOLUTIONS = ["unadvised", "static", "guarded", "residual"];
const LINES_IN_A_CHUNK = 100;
const TICKS_IN_A_STRIP = 200;

const byId = (id) => document.getElementById(id);
const { report, files, rust } = JSON.parse(byId("data").textContent);
const { sites, advice, programs } = report;

const shown = new Set(RESOLUTIONS);
/** Pairs of an element and the resolutions that it stands for. */
const filterable = [];
let lit = [];
let currentSpot = null;

// ---- Elements

/** Control characters, and those that reorder text, are spelled out. */
const visible = (text) =>
  text.replace(/[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (c) => `\\u{${c.codePointAt(0).toString(16)}}`);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  children.flat().forEach((child) => made.append(typeof child === "string" ? visible(child) : child));
  return made;
}

function button(className, action, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", (event) => {
    event.stopPropagation();
    action();
  });
  return made;
}

/** Text in which `this` is code. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const baseName = (path) => path.split(/[\\/]/).pop();
const placeText = ({ file, line, column }) => `${baseName(file)}:${line}:${column}`;
const keyOf = ({ file, line, column }) => `${line}:${column}:${file}`;
const worst = (resolutions) => RESOLUTIONS.findLast((resolution) => resolutions.includes(resolution));

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return groups;
}

// ---- The two panes

/** A spot is a position in the source, with each copy of its site that differs. */
const spots = new Map();
for (const [key, copies] of groupBy(sites, keyOf)) {
  spots.set(key, { copies, resolutions: copies.map((site) => site.resolution) });
}
const spotOf = (site) => spots.get(keyOf(site));
const declarations = groupBy(advice, keyOf);
const markers = new Map();

/** Adds code to a pane, and gives its lines. Only the chunks in view are laid out. */
function addListing(pane, title, lines, piece) {
  const section = element("section", "", element("h2", "", element("span", "", title)));
  let [chunk, widest] = [null, 0];
  const rows = lines.map((pieces, index) => {
    if (index % LINES_IN_A_CHUNK === 0) {
      chunk = section.appendChild(element("div", "chunk"));
      chunk.style.height = `calc(${Math.min(LINES_IN_A_CHUNK, lines.length - index)} * var(--line))`;
    }
    const row = chunk.appendChild(element("div", "line"));
    let column = 1;
    for (const text of pieces) {
      row.append(piece(text[0], text.slice(1), index + 1, column));
      column += [...text].length - 1;
    }
    row.dataset.line = index + 1;
    // A tab is at most four columns wide, and any other character at most two.
    widest = Math.max(widest, row.textContent.replace(/\t/g, "    ").replace(/[^ -~]/g, "  ").length);
    return row;
  });
  section.style.width = `${widest + 9}ch`;
  byId(pane).append(section);
  return rows;
}

const token = (kind, text) => (kind === "p" || !text.trim() ? visible(text) : element("span", kind, text));

function sourceToken(file, kind, text, line, column) {
  const key = keyOf({ file, line, column });
  const [spot, declared] = [spots.get(key), declarations.get(key)];
  if (!spot && !declared) return token(kind, text);
  const marker = spot
    ? button(`site ${kind} ${worst(spot.resolutions)}`, () => showSpot(spot), text)
    : button("declaration", () => showAdvice(declared), text);
  if (spot) filterable.push([marker, spot.resolutions]);
  // There may be thousands. The keys `n` and `p` go through them.
  marker.tabIndex = -1;
  markers.set(key, marker);
  return marker;
}

const sourceRows = new Map(
  files.map(({ name, lines }) => [name, addListing("source", name, lines, (...piece) => sourceToken(name, ...piece))]),
);
const rustRows = rust.map(({ lines }, index) => addListing("rust", programs[index].title ?? "woven Rust", lines, token));

const sourceRow = ({ file, line }) => sourceRows.get(file)[line - 1];
const rowsOf = ({ program, rust_lines }) => rust_lines.flatMap(([first, last]) => rustRows[program].slice(first - 1, last));

function onClick(row, action) {
  row.classList.add("linked");
  // A drag that selects text is no click.
  row.onclick = () => getSelection().isCollapsed && action();
}

function linkLines() {
  const origins = rust.flatMap(({ origins }, program) =>
    origins.flatMap(({ file, lines }) =>
      lines.map(([line, made]) => ({ source: sourceRow({ file, line }), made: rustRows[program][made - 1] })),
    ),
  );
  for (const [source, group] of groupBy(origins, (origin) => origin.source)) {
    const made = group.map((origin) => origin.made);
    onClick(source, () => showLines([source, ...made], made[0]));
    made.forEach((row) => onClick(row, () => showLines([source, ...made], source)));
  }
  // The site with the fewest lines comes last, and so has the line.
  const advised = sites.filter((site) => site.resolution !== "unadvised").map((site) => [site, rowsOf(site)]);
  const owners = new Map();
  for (const [site, rows] of advised.sort(([, a], [, b]) => b.length - a.length)) {
    rows.forEach((row) => owners.set(row, site));
  }
  for (const [row, site] of owners) {
    row.classList.add(site.resolution);
    filterable.push([row, [site.resolution]]);
    onClick(row, () => showSpot(spotOf(site), row));
  }
}

// ---- The overview

const entries = new Map();

const advisedNames = new Set(sites.filter((site) => site.advice.length).map((site) => site.file));
const advisedFiles = files.filter((file) => advisedNames.has(file.name));

/** One box for each advised file. It grows with the file, but slowly, so that small files stay in sight. */
function acrossFiles(className, make) {
  const boxes = advisedFiles.map((file) => {
    const box = make(file);
    box.style.flex = `${Math.sqrt(file.lines.length)} 1 0`;
    box.title = visible(file.name);
    return box;
  });
  return element("div", `files ${className}`, boxes);
}

function strip({ name, lines }, reached) {
  const slots = Math.min(lines.length, TICKS_IN_A_STRIP);
  const slotOf = (site) => Math.floor(((site.line - 1) * slots) / lines.length);
  const ticks = [...groupBy(reached.filter((site) => site.file === name), slotOf)].map(([slot, group]) => {
    const resolutions = group.map((site) => site.resolution);
    const tick = element("span", `tick ${worst(resolutions)}`);
    Object.assign(tick.style, { left: `${(100 * slot) / slots}%`, width: `${100 / slots}%` });
    tick.title = visible(placeText(group[0]));
    tick.onclick = () => showSpot(spotOf(group.find((site) => shown.has(site.resolution))));
    filterable.push([tick, resolutions]);
    return tick;
  });
  return element("div", "strip", ticks);
}

const reachOf = (pieces) => [...new Set(pieces.flatMap((piece) => piece.sites))].sort((a, b) => a - b).map((index) => sites[index]);

function entry(label, pieces) {
  const reach = reachOf(pieces).length;
  const made = button("entry", () => showAdvice(pieces), label, reach ? element("span", "faint", count(reach, "site")) : element("span", "idle", "no site"));
  made.title = label.textContent;
  return made;
}

function buildOverview() {
  const overview = byId("overview");
  overview.append(element("h2", "", "Aspects across the files"));
  overview.append(advice.length ? acrossFiles("names faint", (file) => element("span", "", baseName(file.name))) : element("p", "faint", "There is no advice."));
  for (const [aspect, pieces] of groupBy(advice, (piece) => piece.aspect ?? baseName(piece.file))) {
    const reached = reachOf(pieces);
    const section = element("section", "", entry(element("strong", "", aspect), pieces), acrossFiles("", (file) => strip(file, reached)));
    for (const piece of pieces) {
      const name = piece.name.startsWith(`${aspect}.`) ? piece.name.slice(aspect.length + 1) : piece.name;
      entries.set(piece, section.appendChild(entry(element("code", "", name), [piece])));
    }
    overview.append(section);
  }
}

// ---- Selection

function light(elements, ...detail) {
  lit.forEach((old) => old.classList.remove("lit"));
  lit = elements.filter(Boolean);
  lit.forEach((now) => now.classList.add("lit"));
  byId("detail").replaceChildren(...detail);
  byId("detail").scrollTop = 0;
}

/** Scrolls the pane of a line, or of something in one, if that is out of sight. */
function reveal(target) {
  const pane = target?.closest(".pane");
  if (!pane) return;
  const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
  const margin = 2 * inner.height;
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) pane.scrollTop += inner.top - outer.top - outer.height / 3;
  if (target.matches(".line")) pane.scrollLeft = 0;
  else if (inner.left < outer.left || inner.right > outer.right) pane.scrollLeft += inner.left - outer.left - outer.width / 2;
}

function placeLink(place) {
  const go = () => {
    lit.push(sourceRow(place));
    sourceRow(place).classList.add("lit");
    reveal(sourceRow(place));
  };
  return button("link", go, placeText(place));
}

const note = (lead, cause) => element("p", "", element("strong", "", lead), " ", prose(cause.message), " ", cause.file === null ? [] : placeLink(cause));

/** One chain of a site: its only one, or that for some classes of receiver. */
function diagram(site, { advice: links, classes = [], reaches_base = true }) {
  const step = ({ index, time, name, guarded }) =>
    button(`step${guarded ? " tested" : ""}`, () => showAdvice([advice[index]]), element("small", "", guarded ? `${time}, behind a test` : time), element("code", "", name));
  const arrow = (label) => element("span", "arrow", label ? element("small", "", label) : [], "→");
  const steps = site.chains.length > 1 ? [element("span", "", prose(`For \`${classes.join("`, `")}\`:`))] : [];
  for (const link of links.filter((link) => link.time !== "after")) {
    steps.push(step(link), arrow(link.time === "around" && "proceed"));
  }
  if (reaches_base) steps.push(element("span", "step operation", element("small", "", `the ${site.kind}`), element("code", "", site.name)));
  else steps.splice(-1, 1, element("span", "faint", "never proceeds"));
  links.filter((link) => link.time === "after").forEach((link) => steps.push(arrow(), step(link)));
  return element("div", "chain", steps);
}

const sequenceText = (layers) => (layers ? layers.join(" then ") || "no layer" : "layers that are chosen at run time");

function describeSite(site) {
  const code = site.rust_lines.map(([first, last]) => button("link", () => reveal(rustRows[site.program][first - 1]), first === last ? `${first}` : `${first}–${last}`));
  return element(
    "article",
    site.resolution,
    element("h2", "", element("span", "badge", site.resolution), element("span", "", `${site.kind} `, element("code", "", site.name)), placeLink(site), element("span", "faint", code.length ? "in the Rust at" : "in no line of the Rust"), code),
    site.layers.length ? element("p", "", `Under ${site.layers.map(sequenceText).join("; or ")}.`) : [],
    (site.chains.length ? site.chains : [site]).map((chain) => diagram(site, chain)),
    site.resolution === "unadvised" ? element("p", "", "No advice can apply here.") : [],
    site.resolution === "residual" ? element("p", "", "A table decides which of this advice runs, and in what order.") : [],
    site.causes.map((cause) => note("Because", cause)),
    site.help.map((message) => note("To make it static,", { message, file: null })),
    site.absent.flatMap((absent) => absent.causes.map((cause) => note(`${absent.name} does not apply:`, cause))),
  );
}

/** `from` is the line of Rust that was clicked, if one was. */
function showSpot(spot, from) {
  const [marker, rows] = [markers.get(keyOf(spot.copies[0])), spot.copies.flatMap(rowsOf)];
  const chain = spot.copies.flatMap((site) => site.advice.map((link) => entries.get(advice[link.index])));
  currentSpot = spot;
  light([marker, sourceRow(spot.copies[0]), ...rows, ...chain], ...spot.copies.map(describeSite));
  reveal(sourceRow(spot.copies[0]));
  reveal(marker);
  reveal(from ?? rows[0]);
}

function showAdvice(pieces) {
  const reached = [...new Set(reachOf(pieces).map(spotOf))];
  const heading = (piece) =>
    element("h2", "", element("span", "faint", piece.time), element("code", "", piece.name), placeLink(piece), element("span", "faint", `reaches ${count(piece.sites.length, "site")}`));
  const links = reached.map((spot) => button("link", () => showSpot(spot), placeText(spot.copies[0])));
  const rows = pieces.flatMap(rowsOf);
  const marked = [...pieces, ...reached.map((spot) => spot.copies[0])].map((place) => markers.get(keyOf(place)));
  light(
    [...marked, ...reached.map((spot) => sourceRow(spot.copies[0])), ...rows, ...pieces.map((piece) => entries.get(piece))],
    element("article", "", pieces.map(heading), element("p", "places", links)),
  );
  reveal(sourceRow(reached[0]?.copies[0] ?? pieces[0]));
  reveal(rows[0]);
}

function keyHints() {
  const key = (name, action) => [element("kbd", "", name), ` ${action}\u2003`];
  return element("p", "faint", key("n", "next site"), key("p", "previous site"), key("1", "to"), key("4", "filter"), key("t", "theme"), key("Esc", "clear"));
}

function showLines(rows, counterpart) {
  light(
    rows,
    element("p", "", "Click a site for its chain, advice for its sites, or a line for what it is on the other side."),
    keyHints(),
  );
  reveal(counterpart);
}

/** Goes to the next or the previous site that the filter shows. */
function stepThrough(direction) {
  const all = [...spots.values()];
  const start = currentSpot ? all.indexOf(currentSpot) : Math.min(0, -direction);
  const order = all.map((_, offset) => all.at((start + direction * (offset + 1)) % all.length));
  const next = order.find((spot) => spot.resolutions.some((resolution) => shown.has(resolution)));
  if (!next) return;
  showSpot(next);
  markers.get(keyOf(next.copies[0]))?.focus({ preventScroll: true });
}

// ---- The controls

function applyFilter() {
  filterable.forEach(([target, resolutions]) => target.classList.toggle("filtered", !resolutions.some((resolution) => shown.has(resolution))));
}

function checkbox(resolution) {
  const total = sites.filter((site) => site.resolution === resolution).length;
  // Most sites are unadvised, and would hide the others.
  if (resolution === "unadvised" && total < sites.length) shown.delete(resolution);
  const input = Object.assign(element("input"), { type: "checkbox", checked: shown.has(resolution) });
  input.onchange = () => {
    input.checked ? shown.add(resolution) : shown.delete(resolution);
    applyFilter();
  };
  byId("filter").append(element("label", `badge ${resolution}`, input, `${total} ${resolution}`));
  return input;
}

function switchTheme() {
  const root = document.documentElement.dataset;
  const isDark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = isDark ? "light" : "dark";
}

const keys = new Map([
  ["n", () => stepThrough(1)],
  ["p", () => stepThrough(-1)],
  ["t", switchTheme],
  ["Escape", () => showLines([])],
  ...RESOLUTIONS.map(checkbox).map((input, index) => [`${index + 1}`, () => input.click()]),
]);
addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.altKey || keys.get(event.key)?.());
byId("theme").onclick = switchTheme;

const title = visible(files.map((file) => baseName(file.name)).join(", "));
byId("title").textContent = title;
document.title = `${title} · weave`;
linkLines();
buildOverview();
applyFilter();
const opening = sites.find((site) => site.resolution !== "unadvised");
if (opening) {
  showSpot(spotOf(opening), rowsOf(opening)[0]);
  byId("detail").append(keyHints());
} else {
  showLines([]);
}
