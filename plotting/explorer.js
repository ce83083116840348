// Adds sliders to each explorer on the page, and redraws its fit on a canvas
// laid over the still picture. explorer.go writes the markup and the Spec.
(function () {
  "use strict";

  /**
   * Arrays travel as base64 of their little-endian bytes.
   * @typedef {object} Spec
   * @property {Chain} [chain]
   * @property {Picture} [picture]
   * @property {Slider} lambda1
   * @property {Slider} lambda2
   * @property {number[]} area left, top, width and height of the panel, as fractions of the still
   * @property {number[]} range the values at the bottom and top of the axis or colour bar
   * @property {string[]} colors data and fit for a chain; the colour bar for a picture
   *
   * @typedef {object} Chain
   * @property {string} x across the panel, from 0 to 1
   * @property {string} y
   * @property {string} weights empty if all are 1
   * @property {string} fuseTimes the lambda2 at which each boundary closes
   * @property {number} radius of a dot, as a fraction of the panel's width
   *
   * @typedef {object} Picture each pixel moves in straight lines between corners, which it shares with its group
   * @property {number} cols
   * @property {string} lambda2s of each corner
   * @property {string} values at each corner
   * @property {string} next the corner that usually follows; itself at an end
   * @property {string} routes for each pixel: its first corner, pairs (from, to) where it departs from next, and -1
   *
   * @typedef {object} Slider
   * @property {number} value
   * @property {number} low the first step above zero on a log scale; 0 for a linear scale
   * @property {number} high
   *
   * @typedef {object} Model
   * @property {(lambda2: number) => Float64Array} at the fit at lambda1 = 0
   * @property {(fit: Float64Array, pen: CanvasRenderingContext2D) => void} draw
   * @property {(fit: Float64Array) => string} describe
   *
   * @typedef {HTMLElement & {fusepath?: {lambda1: number, lambda2: number, fit: Float64Array}}} Root
   */

  const STEPS = 1000;
  const MISSING = [204, 204, 204, 255];

  /** @type {(text: string) => ArrayBuffer} */
  function decode(text) {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return bytes.buffer;
  }

  /** @type {(text: string) => Float64Array} */
  const floats = (text) => new Float64Array(decode(text));

  /** @type {(n: number, noun: string) => string} */
  const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

  /** @type {(value: number, range: number[]) => number} */
  const fraction = (value, [low, high]) => (value / 2 - low / 2) / (high / 2 - low / 2);

  /** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
  const penOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

  /** @type {(width: number, height: number) => HTMLCanvasElement} */
  const newCanvas = (width, height) => Object.assign(document.createElement("canvas"), { width, height });

  /**
   * A run between open boundaries sits at its weighted mean, pulled by lambda2
   * towards each neighbour. A boundary keeps the sign it has in the data.
   * @type {(y: Float64Array, weights: Float64Array, fuseTimes: Float64Array, lambda2: number) => Float64Array}
   */
  function chainAt(y, weights, fuseTimes, lambda2) {
    const fit = new Float64Array(y.length);
    let start = 0, sum = 0, weight = 0;
    for (let i = 0; i < y.length; i++) {
      const w = weights.length ? weights[i] : 1;
      sum += w * (y[i] - y[start]); // differences keep their digits under a large offset
      weight += w;
      const last = i === y.length - 1;
      if (!last && fuseTimes[i] <= lambda2) continue;
      const pull = (start > 0 ? Math.sign(y[start - 1] - y[start]) : 0) + (last ? 0 : Math.sign(y[i + 1] - y[i]));
      fit.fill(y[start] + (sum + lambda2 * pull) / weight, start, i + 1);
      start = i + 1;
      sum = weight = 0;
    }
    return fit;
  }

  /** @type {(spec: Spec, chain: Chain, width: number, height: number) => Model} */
  function chainModel(spec, chain, width, height) {
    const x = new Float32Array(decode(chain.x)).map((at) => at * width);
    const y = floats(chain.y), weights = floats(chain.weights), fuseTimes = floats(chain.fuseTimes);
    /** @type {(value: number) => number} */
    const down = (value) => height * (1 - Math.min(Math.max(fraction(value, spec.range), -1), 2));

    const dots = penOf(newCanvas(width, height));
    dots.fillStyle = "white";
    dots.fillRect(0, 0, width, height);
    dots.fillStyle = spec.colors[0];
    y.forEach((value, i) => {
      dots.beginPath();
      dots.arc(x[i], down(value), chain.radius * width, 0, 2 * Math.PI);
      dots.fill();
    });

    return {
      at: (lambda2) => chainAt(y, weights, fuseTimes, lambda2),
      describe: (fit) => counted(fit.filter((value, i) => value !== fit[i - 1]).length, "segment"),
      draw(fit, pen) {
        pen.drawImage(dots.canvas, 0, 0);
        pen.fillStyle = spec.colors[1];
        // One box for each column of pixels that holds steps, and one for each level between.
        const half = width / 650;
        let left = x[0], top = down(fit[0]), bottom = top;
        /** @type {(right: number) => void} */
        const box = (right) => pen.fillRect(left - half, top - half, right - left + 2 * half, bottom - top + 2 * half);
        for (let i = 1; i <= fit.length; i++) {
          if (i < fit.length && fit[i] === fit[i - 1]) continue;
          const step = i < fit.length ? (x[i - 1] + x[i]) / 2 : x[i - 1];
          if (Math.abs(step - left) >= 1) {
            box(left);
            top = bottom = down(fit[i - 1]);
            box(step);
            left = step;
          }
          const level = down(fit[Math.min(i, fit.length - 1)]);
          top = Math.min(top, level);
          bottom = Math.max(bottom, level);
        }
        box(left);
      },
    };
  }

  /** @type {(spec: Spec, picture: Picture) => Model} */
  function pictureModel(spec, picture) {
    const lambda2s = floats(picture.lambda2s), values = floats(picture.values);
    const next = new Int32Array(decode(picture.next)), routes = new Int32Array(decode(picture.routes));
    const starts = [0];
    routes.forEach((corner, i) => corner < 0 && starts.push(i + 1));
    starts.pop();

    /** @type {(route: number, lambda2: number) => number} */
    function follow(route, lambda2) {
      let corner = routes[route++];
      for (;;) {
        let to = next[corner];
        if (routes[route] === corner) {
          to = routes[route + 1];
          route += 2;
        }
        if (to === corner) return values[corner];
        if (lambda2s[to] > lambda2) {
          const part = (lambda2 - lambda2s[corner]) / (lambda2s[to] - lambda2s[corner]);
          return values[corner] + part * (values[to] - values[corner]);
        }
        corner = to;
      }
    }

    const small = penOf(newCanvas(picture.cols, starts.length / picture.cols));
    const image = small.createImageData(small.canvas.width, small.canvas.height);
    const shades = spec.colors.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255));
    return {
      at: (lambda2) => Float64Array.from(starts, (route) => follow(route, lambda2)),
      describe(fit) {
        // Groups that have just fused may differ by rounding.
        const sorted = fit.filter(Number.isFinite).sort(), rounding = 1e-13 * Math.max(...spec.range.map(Math.abs));
        return counted(sorted.filter((value, i) => i === 0 || value - sorted[i - 1] > rounding).length, "level");
      },
      draw(fit, pen) {
        fit.forEach((value, i) => {
          const shade = Math.min(Math.max(fraction(value, spec.range), 0), 1) * (shades.length - 1);
          image.data.set(shades[Math.round(shade)] ?? MISSING, 4 * i);
        });
        small.putImageData(image, 0, 0);
        pen.imageSmoothingEnabled = false;
        pen.drawImage(small.canvas, 0, 0, pen.canvas.width, pen.canvas.height);
      },
    };
  }

  /** @type {(slider: Slider, step: number) => number} */
  function valueAt({ low, high }, step) {
    if (low === 0 || step === 0 || step === STEPS) return high * (step / STEPS);
    return Math.min(Math.exp(Math.log(low) + ((Math.log(high) - Math.log(low)) * (step - 1)) / (STEPS - 1)), high);
  }

  /** @type {(parent: HTMLElement, name: string, symbol: string, slider: Slider, changed: () => void) => void} */
  function addSlider(parent, name, symbol, slider, changed) {
    const label = parent.appendChild(document.createElement("label"));
    label.style.cssText = "display:flex;align-items:center;gap:.6em;flex:1 1 18em;margin:0;font-weight:normal";
    label.append(symbol);
    const input = Object.assign(document.createElement("input"), { type: "range", name, min: "0", max: String(STEPS) });
    input.style.cssText = "flex:1;min-width:0;accent-color:#0072b2";
    input.setAttribute("aria-label", name);
    const shown = document.createElement("span");
    shown.style.minWidth = "4.5em";
    label.append(input, shown);

    let step = 0;
    while (step < STEPS && valueAt(slider, step) < slider.value) step++;
    input.value = String(step);
    const show = () => {
      shown.textContent = String(Number(slider.value.toPrecision(3)));
      input.setAttribute("aria-valuetext", shown.textContent);
    };
    show();
    // Arrows would change the notebook's cell. Lumino listens before we do, and the classic notebook after.
    input.setAttribute("data-lm-suppress-shortcuts", "true");
    input.addEventListener("keydown", (event) => event.stopPropagation());
    input.addEventListener("input", () => {
      slider.value = valueAt(slider, input.valueAsNumber);
      show();
      changed();
    });
  }

  /** @type {(root: Root) => void} */
  function start(root) {
    const still = root.querySelector("img"), caption = root.querySelector("p");
    if (root.fusepath || !root.dataset.spec || !still || !caption) return;
    /** @type {Spec} */
    const spec = JSON.parse(root.dataset.spec);
    root.querySelectorAll("canvas, .fusepath-controls").forEach((stale) => stale.remove()); // in a copy of a running explorer

    const [left, top, width, height] = spec.area;
    const dotsAcross = (/** @type {string} */ side) => 2 * Number(still.getAttribute(side));
    const canvas = newCanvas(Math.ceil(width * dotsAcross("width")), Math.ceil(height * dotsAcross("height")));
    canvas.style.cssText = `position:absolute;left:${100 * left}%;top:${100 * top}%;width:${100 * width}%;height:${100 * height}%`;
    still.after(canvas);
    const model = spec.chain
      ? chainModel(spec, spec.chain, canvas.width, canvas.height)
      : pictureModel(spec, /** @type {Picture} */ (spec.picture));

    const controls = Object.assign(document.createElement("div"), { className: "fusepath-controls" });
    controls.style.cssText = "display:flex;flex-wrap:wrap;align-items:center;gap:.3em 1em;padding:.4em .8em";
    const summary = Object.assign(document.createElement("output"), { name: "summary" });
    summary.style.cssText = "min-width:9em;padding:0;font:inherit;color:inherit";
    const redraw = () => {
      const lambda1 = spec.lambda1.value, lambda2 = spec.lambda2.value;
      const fit = model.at(lambda2).map((value) => Math.sign(value) * Math.max(Math.abs(value) - lambda1, 0));
      model.draw(fit, penOf(canvas));
      summary.textContent = model.describe(fit);
      root.fusepath = { lambda1, lambda2, fit };
    };
    addSlider(controls, "lambda1", "\u03bb\u2081", spec.lambda1, redraw);
    addSlider(controls, "lambda2", "\u03bb\u2082", spec.lambda2, redraw);
    controls.append(summary);
    redraw();
    caption.style.display = "none";
    root.append(controls);
    root.dataset.ready = "true";
  }

  // Notebooks run this text away from its element, so it looks for every explorer not yet started.
  document.querySelectorAll("div.fusepath-explorer").forEach((root) => start(/** @type {Root} */ (root)));
})();
