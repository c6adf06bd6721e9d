// @ts-check
// Swaps each static panel for an ECharts chart with the same layout. The page is
// complete without this. Names reach the page only as text nodes.
(() => {
  "use strict";

  /**
   * @typedef {[number, number]} Point
   * @typedef {{value: number[], color?: string, tip?: string}} Item
   * @typedef {{kind: string, color: string, size: number, hollow?: boolean, dashed?: boolean}} Look
   * @typedef {{series: number, text: string, at: number[], color: string, size: number, bold?: boolean, backed?: boolean}} Label
   * @typedef {{title: string, gaps: number, ends: boolean[], names?: string[]}} AxisView
   * @typedef {{width: number, height: number, grid: number[], shrink: number, title: string[] | null,
   *   x: AxisView, y: AxisView, levels: {zoom: number, labels: Label[]}[]}} View
   * @typedef {{option: any, looks: Look[], views: View[]}} Chart
   * @typedef {(x: number, y: number) => Point} Locate
   */

  const font = "'Liberation Sans',Arial,Helvetica,sans-serif";
  const ink = "#1f2429";
  const dashes = [5, 3];

  /** @type {(p: Point, q: Point, t: number) => Point} */
  const between = (p, q, t) => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])];

  /** @type {(m: Item, look: Look, at: Locate) => object} */
  function box(m, look, at) {
    const p = at(m.value[0], m.value[1]), q = at(m.value[2], m.value[3]);
    const width = Math.abs(q[0] - p[0]), height = Math.abs(q[1] - p[1]);
    const color = m.color || look.color;
    return {
      type: "rect",
      shape: {
        x: Math.min(p[0], q[0]), y: Math.min(p[1], q[1]),
        width: width > 4 ? width - 0.75 : Math.max(width, 1),
        height: width > 4 && height > 4 && look.kind === "cells" ? height - 0.75 : Math.max(height, 1),
      },
      style: look.hollow ? { fill: "#fff", stroke: color, lineWidth: 1.2, lineDash: look.dashed ? dashes : undefined } : { fill: color },
    };
  }

  /** @type {(m: Item, look: Look, at: Locate, shrink: number) => object} */
  function stroke(m, look, at, shrink) {
    const p = at(m.value[0], m.value[1]), q = at(m.value[2], m.value[3]);
    const width = Math.max(0.6, Math.max(m.value[4], 1) * shrink), bend = m.value[5];
    /** @type {Point} */
    const control = [(p[0] + q[0]) / 2 + bend * (q[1] - p[1]), (p[1] + q[1]) / 2 - bend * (q[0] - p[0])];
    /** @type {(t: number) => Point} */
    const on = (t) => between(between(p, control, t), between(control, q, t), t);
    /** @type {(t: number, style: object) => object} */
    const shaft = (t, style) => {
      const c = between(p, control, t), end = on(t);
      return { type: "bezierCurve", shape: { x1: p[0], y1: p[1], cpx1: c[0], cpy1: c[1], x2: end[0], y2: end[1] }, style };
    };
    const style = { fill: "none", stroke: look.color, lineWidth: width, lineDash: look.dashed ? dashes : undefined };
    if (look.kind === "rules") return shaft(1, style);

    const length = Math.hypot(q[0] - p[0], q[1] - p[1]) || 1;
    const reach = Math.min(5 + 1.1 * width, 0.3 * length);
    const end = Math.max(0.5, 1 - (look.size * shrink) / length), t = Math.max(0, end - reach / length);
    const tip = on(end), base = on(t);
    const k = (width / 2 + 0.3 * reach) / (Math.hypot(tip[0] - base[0], tip[1] - base[1]) || 1);
    const wing = [k * (base[1] - tip[1]), k * (tip[0] - base[0])];
    const points = [tip, [base[0] + wing[0], base[1] + wing[1]], [base[0] - wing[0], base[1] - wing[1]]];
    return { type: "group", children: [shaft(t + 0.5 / length, style), { type: "polygon", shape: { points }, style: { fill: look.color } }] };
  }

  /** @type {(items: Item[], look: Look, at: Locate) => object} */
  function band(items, look, at) {
    const low = items.map((m) => at(m.value[0], m.value[1])), high = items.map((m) => at(m.value[0], m.value[3]));
    return { type: "polygon", shape: { points: low.concat(high.reverse()) }, style: { fill: look.color, opacity: 0.2 } };
  }

  /**
   * Gives a series the functions and sizes that JSON could not carry.
   * @type {(series: any, look: Look, view: View) => object}
   */
  function finish(series, look, view) {
    /** @type {Item[]} */
    const items = series.data;
    const common = { ...series, z: 2, silent: !items.some((m) => m.tip) };
    if (series.type === "scatter") return { ...common, z: 3, symbolSize: 3 * look.size * view.shrink };
    if (series.type === "line") {
      const lineStyle = { ...series.lineStyle, type: look.dashed ? dashes : "solid" };
      // A line without shapes keeps unseen ones, for the pointer to find.
      const itemStyle = look.size ? series.itemStyle : { ...series.itemStyle, opacity: 0 };
      return { ...common, lineStyle, itemStyle, symbolSize: 3 * (look.size || 4), emphasis: { itemStyle: { opacity: 1 } } };
    }
    /** @type {(params: {dataIndex: number}, api: any) => object | undefined} */
    const renderItem = ({ dataIndex }, api) => {
      /** @type {Locate} */
      const at = (x, y) => api.coord([x, y]);
      if (look.kind === "band") return dataIndex === 0 ? band(items, look, at) : undefined;
      if (look.kind === "bars" || look.kind === "cells") return box(items[dataIndex], look, at);
      return stroke(items[dataIndex], look, at, view.shrink);
    };
    return { ...common, renderItem, clip: true, progressive: 0 };
  }

  /**
   * Draws the labels of one series, under its name so that both are hidden together.
   * @type {(series: any, index: number, chart: Chart, view: View) => object}
   */
  function labels(series, index, chart, view) {
    const x = chart.option.xAxis[0], y = chart.option.yAxis[0];
    /** @type {(params: any, api: any) => object} */
    const renderItem = ({ coordSys: area }, api) => {
      const zoom = Math.abs(api.coord([x.max, y.min])[0] - api.coord([x.min, y.min])[0]) / area.width;
      const level = view.levels.filter((l) => l.zoom <= zoom + 0.01).pop() || view.levels[0];
      const children = level.labels.filter((l) => l.series === index).map((l) => {
        const [left, top] = api.coord(l.at.slice(0, 2));
        const outside = left < area.x - 1 || left > area.x + area.width + 1 || top < area.y - 1 || top > area.y + area.height + 1;
        return {
          type: "text", x: left + l.at[2], y: top + l.at[3] + 0.5, ignore: outside,
          style: {
            text: l.text, fill: l.color, fontSize: l.size, fontFamily: font, fontWeight: l.bold ? "bold" : "normal",
            align: "center", verticalAlign: "middle", backgroundColor: l.backed ? "rgba(255,255,255,0.85)" : undefined,
          },
        };
      });
      return { type: "group", children };
    };
    return { type: "custom", name: series.name, z: 4, silent: true, data: [[x.min, y.min]], renderItem };
  }

  /** @type {(x: number, largest: number) => string} */
  function number(x, largest) {
    const power = largest < 1e4 || Math.abs(x) < 1e3 ? 0 : Math.min(4, Math.floor(Math.log10(Math.abs(x)) / 3));
    return Number((x / 1000 ** power).toPrecision(4)) + ["", "k", "M", "G", "T"][power];
  }

  /** @type {(base: any, view: AxisView, nameGap: number) => object} */
  function axis(base, view, nameGap) {
    const names = view.names;
    /** @type {(x: number) => string} */
    const formatter = (x) => (names ? names[x] || "" : number(x, base.max));
    return {
      ...base, logBase: base.max < 300 * base.min ? 2 : 10, name: view.title, nameGap, splitNumber: view.gaps, nameTextStyle: { color: ink, fontSize: 12, lineHeight: 14 },
      axisTick: { show: !names, length: 4 },
      axisLabel: { ...base.axisLabel, formatter, showMinLabel: view.ends[0], showMaxLabel: view.ends[1] },
    };
  }

  /** @type {(params: {data: Item}) => HTMLElement | string} */
  function tooltip({ data }) {
    if (!data.tip) return "";
    const tip = document.createElement("div");
    tip.className = "tip";
    for (const line of data.tip.split("\n")) tip.appendChild(document.createElement("div")).textContent = line;
    return tip;
  }

  /** @type {(chart: Chart, view: View, selected: Map<string, boolean>) => object} */
  function option(chart, view, selected) {
    const base = chart.option, [left, top, right, bottom] = view.grid;
    /** @type {any[]} */
    const series = base.series || [];
    /** @type {(a: AxisView) => number} */
    const height = (a) => 14 * a.title.split("\n").length;
    return {
      ...base,
      textStyle: { fontFamily: font },
      title: { text: (view.title || []).join("\n"), padding: [0, 2], textStyle: { color: ink, fontSize: 13, lineHeight: 17 } },
      grid: { left, top, right, bottom },
      legend: { ...base.legend, selected: Object.fromEntries(selected) },
      tooltip: { ...base.tooltip, confine: true, transitionDuration: 0, borderColor: "#d3d7dc", formatter: tooltip },
      dataZoom: base.dataZoom.map((/** @type {object} */ z) => ({ ...z, preventDefaultMouseMove: false })),
      xAxis: axis(base.xAxis[0], view.x, bottom - height(view.x) - 2),
      yAxis: axis(base.yAxis[0], view.y, left - height(view.y) - 2),
      series: series.map((s, i) => finish(s, chart.looks[i], view)).concat(series.map((s, i) => labels(s, i, chart, view))),
    };
  }

  /**
   * Draws a panel at the size of whichever static drawing the style sheet shows,
   * and scales it as that one is scaled.
   * @type {(echarts: any, panel: HTMLElement, selected: Map<string, boolean>) => () => void}
   * @returns a function that draws it again
   */
  function animate(echarts, panel, selected) {
    /** @type {Chart} */
    const chart = JSON.parse(panel.querySelector("script")?.textContent || "");
    const drawings = Array.from(panel.querySelectorAll(".drawing"));
    const stage = panel.appendChild(document.createElement("div"));
    stage.className = "stage";
    /** @type {any} */
    let instance;
    /** @type {View | undefined} */
    let shown;
    const draw = () => instance && shown && instance.setOption(option(chart, shown, selected), true);
    new ResizeObserver(() => {
      const view = chart.views[drawings.findIndex((d) => d.clientWidth > 0)];
      if (!view) return;
      stage.style.cssText = `width:${view.width}px;height:${view.height}px;transform:scale(${panel.clientWidth / view.width})`;
      if (view === shown) return;
      shown = view;
      instance?.dispose();
      instance = echarts.init(stage, null, { renderer: "svg" });
      draw();
      panel.classList.add("live");
    }).observe(panel);
    // The wheel scrolls the page unless a key, or a pinch on a touchpad, asks to zoom.
    for (const type of ["wheel", "mousewheel"]) {
      panel.addEventListener(type, (e) => e instanceof MouseEvent && (e.ctrlKey || e.metaKey) || e.stopPropagation(), true);
    }
    panel.addEventListener("dblclick", draw);
    return draw;
  }

  /** @type {() => void} */
  function start() {
    const echarts = /** @type {any} */ (window).echarts;
    if (!echarts) return;
    document.body.classList.add("interactive");
    for (const figure of Array.from(document.querySelectorAll("figure"))) {
      /** @type {Map<string, boolean>} */
      const selected = new Map();
      const panels = Array.from(figure.querySelectorAll("div.panel"));
      const redraw = panels.map((panel) => animate(echarts, /** @type {HTMLElement} */ (panel), selected));
      for (const key of Array.from(figure.querySelectorAll("button"))) {
        key.disabled = false;
        key.addEventListener("click", () => {
          selected.set(key.value, selected.get(key.value) === false);
          key.setAttribute("aria-pressed", String(selected.get(key.value)));
          redraw.forEach((draw) => draw());
        });
      }
    }
  }

  if ("echarts" in window) start();
  else document.getElementById("echarts-script")?.addEventListener("load", start);
})();
