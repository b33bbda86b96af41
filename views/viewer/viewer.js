// The page's 3D view. Its data come from page.py and packing.py. Names are only ever set as text.
(async (root) => {
  "use strict";
  const MISSING = -(2 ** 28);
  const $ = (name) => root.querySelector(`.pv-${name}`);
  const make = (tag, parent, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  if (!window.DecompressionStream || !document.createElement("canvas").getContext("webgl")) return;
  $("unable").hidden = true;

  async function inflate(text) {
    const characters = atob(text), bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new Uint8Array(await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
  }

  // Replaces each packed array within `item` by its values, which remember their step.
  async function unpack(item) {
    if (!item || typeof item !== "object") return item;
    if (typeof item.bytes !== "string") {
      await Promise.all(Object.keys(item).map(async (key) => { item[key] = await unpack(item[key]); }));
      return item;
    }
    const bytes = await inflate(item.bytes), n = bytes.length / 4, values = new Float32Array(n);
    for (let i = 0, whole = 0; i < n; i++) {
      const folded = bytes[i] | (bytes[n + i] << 8) | (bytes[2 * n + i] << 16) | (bytes[3 * n + i] << 24);
      whole += (folded >>> 1) ^ -(folded & 1);
      values[i] = whole === MISSING ? NaN : whole * item.step;
    }
    return Object.assign(values, { step: item.step });
  }

  if (!window.Plotly) {
    const code = new TextDecoder().decode(await inflate(root.querySelector('script[type="text/plain"]').textContent));
    make("script", document.head, { textContent: code });
  }
  const { mix, ...packed } = JSON.parse(root.querySelector('script[type="application/json"]').textContent);
  const data = await unpack(packed), { words, place, faces, part } = data;
  const V = place.length, F = part.length, places = data.points + data.bars.length / 3;
  const rest = [0, 1, 2].map((axis) => data.vertices.subarray(axis * V, (axis + 1) * V));
  const half = rest.map((values) => values.reduce((a, b) => Math.max(a, b))), radius = Math.hypot(...half);
  const owner = new Int32Array(V), peaks = new Set(data.peaks), hidden = new Set();
  faces.forEach((vertex, i) => { owner[vertex] = part[i % F]; });

  // ---- Values

  function combine(row, field) {
    const values = Object.assign(new Float32Array(places), { step: 0 });
    mix[row].forEach((factor, solved) => {
      if (!factor) return;
      const own = data.solved[solved][field];
      for (let i = 0; i < places; i++) values[i] += factor * own[i];
      values.step += Math.abs(factor) * own.step;
    });
    if (field === "p") data.lifts.forEach((i) => { values[i] = Math.max(values[i], 0); });
    return values;
  }

  function chosen() {
    const [kind, key] = $("load").value.split(":"), field = $("field").value, about = data.fields[field];
    if (kind === "mode" && !(field in data.maps)) {
      const motion = data.modes[key], values = motion[0].map((x, i) => Math.hypot(x, motion[1][i], motion[2][i]));
      return { kind, label: words.shape, unit: "", values, motion };
    }
    if (field in data.maps) return { kind: "map", field, ...about, values: data.maps[field] };
    if (kind === "envelope") {
      const [values, by] = data.envelopes[key][field];
      return { kind, ...about, signed: true, values, by };
    }
    return { kind, ...about, signed: true, values: combine(key, field), motion: data.moves.map((move) => combine(key, move)) };
  }

  // Four digits of the largest value, but none that the packing has blurred.
  function formatter(largest, step) {
    const wanted = largest ? 3 - Math.floor(Math.log10(largest)) : 0;
    const decimals = Math.max(0, Math.min(wanted, Math.floor(-Math.log10(step || 1e-9)), 8));
    return (value) => (+value.toFixed(decimals)).toFixed(decimals).replace("-", "−");
  }

  // ---- Drawing

  const edges = new Map();  // each side of a face, and how many faces share it
  for (let face = 0; face < F; face++) {
    for (let corner = 0; corner < 4; corner++) {
      const a = faces[corner * F + face], b = faces[((corner + 1) % 4) * F + face], key = Math.min(a, b) * V + Math.max(a, b);
      if (a !== b) edges.set(key, (edges.get(key) || 0) + 1);
    }
  }

  function lines(xyz) {
    const [x, y, z] = [[], [], []], all = $("mesh").checked;
    for (const [key, count] of edges) {
      const a = Math.floor(key / V), b = key % V;
      const rim = a < data.points ? count === 1 : count > 1;  // a beam keeps its long edges
      if ((all || rim) && !hidden.has(owner[a])) [x, y, z].forEach((list, axis) => list.push(xyz[axis][a], xyz[axis][b], null));
    }
    return { type: "scatter3d", mode: "lines", x, y, z, hoverinfo: "skip", line: { color: "#39434e", width: 1.5 } };
  }

  // The visible faces that have values, or those that have none.
  function skin(xyz, values, coloured) {
    const [i, j, k] = [[], [], []];
    for (let face = 0; face < F; face++) {
      const [a, b, c, d] = [faces[face], faces[F + face], faces[2 * F + face], faces[3 * F + face]];
      if (hidden.has(part[face]) || Number.isNaN(values[place[a]]) === coloured) continue;
      i.push(a), j.push(b), k.push(c);
      if (c !== d) i.push(a), j.push(c), k.push(d);
    }
    const lighting = { ambient: 0.86, diffuse: 0.2, specular: 0, fresnel: 0, vertexnormalsepsilon: 0, facenormalsepsilon: 0 };
    return { type: "mesh3d", x: xyz[0], y: xyz[1], z: xyz[2], i, j, k, visible: i.length > 0, lighting, hoverinfo: "none" };
  }

  function triad() {
    const corner = [-half[0] - 0.25 * radius, half[1], -half[2]], [x, y, z] = corner.map((at, axis) =>
      [0, 1, 2].flatMap((arm) => [at, at + (arm === axis) * 0.16 * radius, null]));
    const text = [..."XYZ"].flatMap((name) => ["", name, ""]);
    return { type: "scatter3d", mode: "lines+text", x, y, z, text, hoverinfo: "skip", line: { color: "#7a8794", width: 3 } };
  }

  // Colours and limits over what is visible. Utilisation has a fixed scale, and turns red above 1.
  function legend(view) {
    let [least, greatest] = [Infinity, -Infinity];
    for (let vertex = 0; vertex < V; vertex++) {
      const value = hidden.has(owner[vertex]) ? NaN : view.values[place[vertex]];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    const any = least <= greatest, largest = any ? Math.max(-least, greatest) : 0, used = view.field in data.fails;
    const cmax = used ? 1.25 : largest || 1, cmin = view.signed ? -cmax : 0, top = used ? 0.8 : 1;
    const colours = data.colours[view.signed ? "signed" : "plain"];
    const colorscale = colours.map((colour, i) => [(top * i) / (colours.length - 1), colour]);
    if (used) colorscale.push(...[top, 1].map((at) => [at, data.colours.failing[0]]));
    view.format = formatter(used ? 1 : largest, view.values.step);
    const ticks = used ? ["0", "0.25", "0.5", "0.75", "1", "> 1"]
      : Array.from({ length: 9 }, (_, i) => view.format(cmin + ((cmax - cmin) * i) / 8));
    const under = view.kind === "map" ? "" : `\n${$("load").selectedOptions[0].text}`;
    $("title").textContent = view.label + (view.unit ? ` (${view.unit})` : "") + under;
    $("bar").style.visibility = largest ? "" : "hidden";
    $("bar").firstChild.style.background = `linear-gradient(to top, ${colorscale.map(([at, colour]) => `${colour} ${100 * at}%`)})`;
    $("ticks").replaceChildren();
    ticks.forEach((textContent) => make("span", $("ticks"), { textContent }));
    $("range").textContent = any ? `${words.greatest} ${view.format(greatest)}\n${words.least} ${view.format(least)}` : "";
    return { cmin, cmax, colorscale, showscale: false };
  }

  function deformed(view) {
    const { motion } = view, reach = ($("scale").value / 100) * 0.4 * radius;
    const largest = motion ? motion[0].reduce((most, x, i) => Math.max(most, Math.hypot(x, motion[1][i], motion[2][i])), 0) : 0;
    const times = largest ? +((1000 * reach) / largest).toPrecision(2) : 0;  // movement is in mm
    $("scale").disabled = !largest;
    $("factor").textContent = view.kind === "load" ? `× ${times}` : "";
    return times ? rest.map((values, axis) => values.map((at, i) => at + (times / 1000) * motion[axis][place[i]])) : rest;
  }

  const thin = data.maps.too_thin, isDesign = (view) => view.kind === "map" && view.field !== "thickness";
  const peakNote = (view) => (view.force ? words[view.kind === "load" ? "peak" : "averaged"] : "");
  let view, camera, pending = false;

  async function draw() {
    view = chosen();
    $("field").disabled = view.kind === "mode";
    $("load").disabled = view.kind === "map";
    $("readout").hidden = true;
    const note = isDesign(view) && thin?.includes(1) ? words.somewhere_thin : peaks.size ? peakNote(view) : "";
    $("note").textContent = isDesign(view) && data.caveat ? `${data.caveat}. ${note}` : note;
    const xyz = deformed(view), scale = legend(view);
    const fails = data.fails[view.field];  // the drawn scale has 256 shades, too few to part 1.001 from 1
    const intensity = place.map((at) => (fails?.[at] ? scale.cmax : Math.min(view.values[at] || 0, fails ? 0.99 : scale.cmax)));
    const axis = () => ({ visible: false, showspikes: false, range: [-1.6 * radius, 1.6 * radius] });
    const [x, y, z] = data.eye.map((share) => 0.84 * share);
    await Plotly.react($("plot"), [
      { ...skin(xyz, view.values, true), ...scale, intensity },
      { ...skin(xyz, view.values, false), color: "#b4bcc4" },
      lines(xyz),
      triad(),
    ], {
      margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false,
      scene: { xaxis: axis(), yaxis: axis(), zaxis: axis(), aspectmode: "cube", dragmode: "turntable", camera: structuredClone(camera ?? { eye: { x, y, z } }) },
    }, { displayModeBar: false, responsive: true, plotGlPixelRatio: Math.min(window.devicePixelRatio, 2) });
    root.dataset.drawn = +(root.dataset.drawn || 0) + 1;
  }

  function redraw() {
    if (!pending) requestAnimationFrame(() => { pending = false; draw(); });
    pending = true;
  }

  function point({ points: [{ curveNumber, pointNumber: vertex }] }) {
    if (curveNumber > 1) return;
    const at = place[vertex], value = view.values[at];
    const position = data.origin.map((origin, axis) =>
      origin + (at < data.points ? rest[axis][at] : data.bars[3 * (at - data.points) + axis]));
    $("readout").textContent = [
      Number.isNaN(value) ? "" : `${view.brief ?? view.label} = ${view.format(value)} ${view.unit}`,
      view.sites?.[owner[vertex]],
      view.by && !Number.isNaN(value) ? data.names[view.by[at]] : "",
      `${data.parts[owner[vertex]]} (${position.map((coordinate) => +coordinate.toFixed(3)).join(", ")})`,
      peaks.has(at) ? peakNote(view) : "",
      isDesign(view) && thin?.[at] ? words.thin : "",
    ].filter(Boolean).join("\n");
    $("readout").hidden = false;
  }

  // ---- Controls

  // Entries are [value, text, whether the page holds it].
  function options(select, label, entries) {
    if (!entries.length) return;
    const group = make("optgroup", select, { label });
    for (const [value, textContent, held] of entries) {
      make("option", group, { value, textContent, disabled: !held });
      if (!held) $("left-out").hidden = false;
    }
  }

  const holds = (row) => mix[row].every((factor, solved) => !factor || data.solved[solved]);
  options($("load"), words.envelopes, Object.entries(data.envelopes).map(([sense, own]) => [`envelope:${sense}`, words[sense], own]));
  options($("load"), words.modes, data.modes.map((own, i) => [`mode:${i}`, data.modeTitles[i], own]));
  options($("load"), words.loads, data.names.map((name, row) => [`load:${row}`, name, holds(row)]));
  const anyLoad = $("load").value !== "";
  const fields = Object.entries(data.fields).map(([key, { label }]) => [key, label, anyLoad || key in data.maps]);
  options($("field"), words.results, fields.filter(([key]) => !(key in data.maps)));
  options($("field"), words.design, fields.filter(([key]) => key in data.maps));
  if ([...$("load").options].some(({ value, disabled }) => value === data.start.load && !disabled)) $("load").value = data.start.load;
  if (anyLoad) $("field").value = data.start.field;

  const switches = data.parts.slice(0, data.surfaces).map((name, i) => [name, [i]]);
  const beams = data.parts.map((_, i) => i).slice(data.surfaces);
  if (beams.length) switches.push([words.beams, beams]);
  for (const [name, own] of switches.length > 1 ? switches : []) {
    const label = make("label", $("parts")), box = make("input", label, { type: "checkbox", checked: true });
    label.append(name);
    box.addEventListener("input", () => own.forEach((i) => (box.checked ? hidden.delete(i) : hidden.add(i))));
  }
  root.addEventListener("input", redraw);
  $("reset").addEventListener("click", () => { camera = null; redraw(); });
  await draw();
  for (const event of ["plotly_relayout", "plotly_relayouting"]) $("plot").on(event, (change) => { camera = change["scene.camera"] ?? camera; });
  $("plot").on("plotly_hover", point);
  $("plot").on("plotly_unhover", () => { $("readout").hidden = true; });
})(document.currentScript.parentElement);
