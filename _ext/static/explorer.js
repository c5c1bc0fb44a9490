// Draws the scenes packed by _ext/frames.py as SVG, at the size the page gives them.
(() => {
  "use strict";
  const DASHES = {"--": "7 4", ":": "2 3"};
  const BAR = 80;  // pixels: a jump to an anchor leaves this much above it

  function element(name, attributes = {}, ...children) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
    node.append(...children);
    return node;
  }

  function unpack(differences, toPixel) {
    let total = 0;
    return differences.map(step => step === null ? NaN : +toPixel(total += step).toFixed(1));
  }

  // The stretches of consecutive indexes on which no coordinate is missing.
  function stretches(arrays) {
    const found = [[]];
    arrays[0].forEach((_, i) => {
      if (arrays.some(values => Number.isNaN(values[i]))) found.push([]);
      else found.at(-1).push(i);
    });
    return found.filter(run => run.length);
  }

  function outline(style, arrays) {
    const [x, y, x1, y1] = arrays, r = 1.7 * (style.width ?? 2);
    const start = i => `${x[i]},${y[i]}`, end = i => `${x1[i]},${y1[i]}`;
    const markers = {
      "o": `m${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
      "x": `m${-r},${-r}l${2 * r},${2 * r}m0,${-2 * r}l${-2 * r},${2 * r}`,
      "|": `m0,${-1.4 * r}v${2.8 * r}`,
    };
    return stretches(arrays).map({
      line: run => `M${run.map(start).join("L")}`,
      area: run => `M${[...run.map(start), ...run.map(end).reverse()].join("L")}Z`,
      points: run => run.map(i => `M${start(i)}${markers[style.marker ?? "o"]}`).join(""),
      segments: run => run.map(i => `M${start(i)}L${end(i)}`).join(""),
    }[style.kind]).join("");
  }

  function path(style, arrays) {
    const color = `var(--sl-color-${style.color ?? 0})`, isPoint = style.kind === "points";
    const filled = style.kind === "area" || (isPoint && (style.marker ?? "o") === "o");
    return element("path", {
      "d": outline(style, arrays),
      "fill": filled ? color : "none",
      "stroke": filled ? "none" : color,
      "stroke-width": isPoint ? 1.8 : style.width ?? 2,
      "stroke-dasharray": DASHES[style.dash] ?? "none",
      "stroke-linejoin": "round",
      "opacity": style.opacity ?? 1,
    });
  }

  function legend(styles) {
    const list = document.createElement("ul");
    const samples = {
      line: [[0, 22], [6, 6]],
      area: [[0, 22], [1, 1], [0, 22], [11, 11]],
      points: [[11], [6]],
      segments: [[0], [6], [22], [6]],
    };
    for (const style of styles.filter(style => style.label)) {
      const swatch = path(style, samples[style.kind]);
      const size = {"width": 22, "height": 12, "aria-hidden": true};
      list.appendChild(document.createElement("li")).append(element("svg", size, swatch), style.label);
    }
    return list;
  }

  function drawPanel(box, {pool, steps}, index) {
    const [title, xAxis, yAxis, ...marks] = pool[index].map(i => pool[i]);
    const width = box.clientWidth || 320, height = Math.max(195, Math.min(0.56 * width, 290));
    const widest = Math.max(1, ...yAxis.ticks.map(([, text]) => text.length));
    const left = 24 + 6.8 * widest, right = width - 12, top = 8, bottom = height - 38;
    const scales = [
      at => left + (right - left) * at / steps,
      at => bottom - (bottom - top) * at / steps,
    ];
    const text = (content, x, y, anchor, more) =>
      element("text", {x, y, "text-anchor": anchor, ...more}, content);
    const rule = (d, kind) => element("path", {d, class: kind});

    const svg = element("svg", {
      "viewBox": `0 0 ${width} ${height}`,
      "role": "img",
      "aria-label": [title, yAxis.label, xAxis.label].filter(Boolean).join(" ; "),
    });
    for (const [at, label] of xAxis.ticks) {
      const x = scales[0](at);
      svg.append(rule(`M${x},${top}V${bottom}`, "sl-grid"), text(label, x, bottom + 16, "middle"));
    }
    for (const [at, label] of yAxis.ticks) {
      const y = scales[1](at);
      svg.append(rule(`M${left},${y}H${right}`, "sl-grid"), text(label, left - 5, y + 4, "end"));
    }
    // A nested svg clips what leaves the frame, less a margin for what lies on its edge.
    const frame = {x: left - 4, y: top - 4, width: right - left + 8, height: bottom - top + 8};
    const drawn = marks.map(([style, ...arrays]) =>
      path(pool[style], arrays.map((array, i) => unpack(pool[array], scales[i % 2]))));
    svg.append(
      rule(`M${left},${top}V${bottom}H${right}`, "sl-axes"),
      text(xAxis.label, (left + right) / 2, height - 5, "middle"),
      text(yAxis.label, -(top + bottom) / 2, 12, "middle", {transform: "rotate(-90)"}),
      element("svg", {...frame, viewBox: Object.values(frame).join(" ")}, ...drawn),
    );
    const heading = document.createElement("p");
    heading.textContent = title;
    box.replaceChildren(heading, svg, legend(marks.map(([style]) => pool[style])));
  }

  function start(figure, data) {
    const controls = [...figure.querySelectorAll(".sl-controls :is(input, select)")];
    const panels = figure.querySelector(".sl-panels");

    function draw() {
      let frame = 0;
      for (const control of controls) {
        const texts = control.dataset.texts && JSON.parse(control.dataset.texts);
        frame = frame * (texts ?? control.options).length + Number(control.value);
        if (texts) {
          control.setAttribute("aria-valuetext", texts[control.value]);
          control.nextElementSibling.textContent = texts[control.value];
        }
      }
      const [sentence, ...indexes] = data.frames[frame];
      while (panels.children.length < indexes.length) panels.append(document.createElement("div"));
      indexes.forEach((index, i) => drawPanel(panels.children[i], data, index));
      const said = figure.querySelector(".sl-sentence");
      if (said.textContent !== data.pool[sentence]) said.textContent = data.pool[sentence];
    }

    figure.classList.add("sl-live");
    figure.addEventListener("input", draw);
    draw();
    let width = panels.clientWidth;
    new ResizeObserver(() => {
      if (panels.clientWidth && panels.clientWidth !== width) requestAnimationFrame(draw);
      width = panels.clientWidth;
    }).observe(panels);
  }

  function startThoseReady() {
    for (const figure of document.querySelectorAll("[data-explorer]:not(.sl-live)")) {
      const data = window.slScenes?.[figure.dataset.explorer];
      if (!data) continue;
      const {bottom} = figure.getBoundingClientRect();
      start(figure, data);
      // It has changed height. Above the screen, Safari would let that move the text being read.
      if (bottom < BAR) scrollBy(0, figure.getBoundingClientRect().bottom - bottom);
    }
  }

  // After a failure the still figure stays, and the next approach tries again.
  function fetchScenes(figure) {
    if (figure.matches(".sl-live") || figure.nextElementSibling?.matches("script")) return;
    const script = document.createElement("script");
    script.src = figure.dataset.scenes;
    script.onerror = () => script.remove();
    figure.after(script);
  }

  const approach = new IntersectionObserver(entries => {
    for (const {target, isIntersecting} of entries) if (isIntersecting) fetchScenes(target);
  }, {rootMargin: "100% 0px"});
  for (const figure of document.querySelectorAll("[data-scenes]")) approach.observe(figure);
  document.addEventListener("sl-scenes", startThoseReady);
  startThoseReady();
})();
