/** How each kind of step is named and drawn. A hollow mark changes no tuple. */
const KINDS = {
  put: { name: "out", colour: "#0072b2" },
  take: { name: "in", colour: "#00795a" },
  read: { name: "read", colour: "#5d6877", hollow: true },
  eval: { name: "eval", colour: "#a23f8d", symbol: d3.symbolTriangle },
  receive: { name: "receive", colour: "#6a3fb5" },
  other: { name: "other", colour: "#5d6877", symbol: d3.symbolSquare, hollow: true },
  timeout: { name: "timeout", colour: "#a86400", symbol: d3.symbolDiamond },
  fault: { name: "fault", colour: "#c4281c", symbol: d3.symbolTimes, alarm: true },
  repair: { name: "repair", colour: "#00795a", symbol: d3.symbolCross },
  drop: { name: "dropped", colour: "#a86400", symbol: d3.symbolTimes },
  print: { name: "print", colour: "#1c2430", symbol: d3.symbolSquare },
  error: { name: "error", colour: "#c4281c", symbol: d3.symbolStar, alarm: true },
  note: { name: "note", colour: "#5d6877", symbol: d3.symbolDiamond, hollow: true },
  gap: { name: "left out", colour: "#5d6877" },
};

/**
 * The space-time diagram: a lane for each node, with time running down.
 *
 * Each step has a row, so that a burst is as legible as a lull. A remote action is an arrow that leaves its lane at
 * the time it was sent and meets the target in its own row; a tuple that comes back is a dashed arrow.
 */
class Diagram {
  static ROW = 22;
  static CHARACTER = 6.95;
  static SMALL_CHARACTER = 5.2;

  /** Backgrounds run on past the text, to fill a pane that is wider than the picture. */
  static BLEED = 1500;

  constructor(container, story, onStep) {
    Object.assign(this, { container, story, onStep });
    this.conditions = story.net.nodes.map(() => []);
    for (const step of story.steps) {
      step.changes.filter(([kind]) => kind === "became")
        .forEach(([, node, condition]) => this.conditions[node].push({ from: step.index, condition }));
    }
    container.addEventListener("scroll", () => this.head.attr("transform", `translate(0,${container.scrollTop})`));
  }

  /** The lanes for some steps. A small net keeps those of all its nodes; a large one, those in use. */
  lanesFor(steps) {
    const { nodes } = this.story.net;
    const used = new Set(steps.flatMap((step) => [step.at, step.target]));
    const processes = d3.group(steps.filter((step) => this.byProcess && step.processNumber),
      (step) => step.at, (step) => step.processNumber);
    return d3.range(nodes.length).filter((i) => nodes.length <= 8 || used.has(i)).flatMap((node) => [
      { key: node, node, name: clipped(nodes[node].name, 16), title: Topology.title(nodes[node]) },
      ...d3.sort(processes.get(node) ?? [], ([number]) => number).map(([number, own]) => {
        const name = `${own[0].process || "process"} ${number}`;
        const title = `${name} at ${nodes[node].name}`;
        return { key: this.laneOf(own[0]), node, steps: own, name: clipped(name, 16), title };
      }),
    ]);
  }

  /** The key of the lane of whoever takes a step. */
  laneOf({ at, processNumber }) {
    return this.byProcess && processNumber ? `${at}/${processNumber}` : at;
  }

  /** Draws some of the steps, in order, with or without a lane for each process beside that of its node. */
  draw(steps, byProcess) {
    Object.assign(this, { steps, byProcess });
    const lanes = this.lanesFor(steps);
    const longest = 7.5 * (d3.max(lanes, ({ name }) => name.length) ?? 0);
    const pitch = Math.max(byProcess ? 30 : 15, Math.min(130, Math.floor(0.44 * this.container.clientWidth / lanes.length)));
    const upright = longest > pitch - 4;
    const left = 20 + 7 * String(this.story.length).length + (this.story.timed ? 72 : 0);
    this.top = upright ? longest + 18 : 32;
    this.x = d3.scaleOrdinal(lanes.map(({ key }) => key), lanes.map((_, i) => left + pitch * (i + 0.5)));
    this.textX = left + pitch * lanes.length + 8;
    const labels = new Map(steps.map((step) => [step, this.label(step)]));
    const widest = d3.max(labels.values(), (parts) => parts.join("").length) ?? 30;
    const width = this.textX + widest * Diagram.CHARACTER + 12;
    const height = this.y(Math.max(steps.length, 1)) + 4;

    this.container.replaceChildren();
    const svg = d3.select(this.container).append("svg").attr("class", "diagram")
      .attr("width", width).attr("height", height).attr("viewBox", [0, 0, width, height])
      .attr("preserveAspectRatio", "xMinYMin");
    svg.append("g").selectAll("rect").data(steps).join("rect")
      .attr("class", "band").classed("alarm", (step) => KINDS[step.kind].alarm)
      .attr("y", (_, row) => this.y(row - 0.5)).attr("width", width + Diagram.BLEED).attr("height", Diagram.ROW)
      .on("click", (_, step) => this.onStep(step));
    lanes.forEach((lane) => lane.steps ? this.drawProcessLane(svg, lane) : this.drawLane(svg, lane.node, height));
    steps.forEach((step, row) => {
      const group = svg.append("g").datum(step).attr("class", "step");
      this.drawMarks(group, step, row);
      this.drawText(group, step, row, labels.get(step), left);
    });
    this.drawCycle(svg);
    if (steps.length === 0) {
      svg.append("text").attr("x", this.textX).attr("y", this.y(0) + 4).text("No step to show.");
    }
    this.drawHead(svg, lanes, upright, width, left);
  }

  /** In the margin, an arrow from the last step of a lasso back to the first that repeats. */
  drawCycle(svg) {
    const first = this.steps.findIndex((step) => step.number > this.story.cycleStart);
    if (first < 0) return;
    const [top, bottom] = [this.y(first - 0.3), this.y(this.steps.length - 0.7)];
    const cycle = svg.append("g").attr("class", "cycle");
    cycle.append("path").attr("d", `M11,${bottom}H3V${top}`).attr("fill", "none")
      .attr("stroke", KINDS.error.colour).attr("stroke-width", 1.3);
    this.arrow(cycle, [3, top], [15, top], KINDS.error.colour, 0);
    cycle.append("title").text("These steps repeat for ever");
  }

  y(row) {
    return this.top + Diagram.ROW * (row + 0.8);
  }

  /** The row, with a fraction, at which a time falls. */
  rowAt(time) {
    const { steps } = this;
    const after = d3.bisector((step) => step.time).right(steps, time);
    if (after === 0) return -0.7;
    if (after === steps.length) return after - (time > steps.at(-1).time ? 0.3 : 1);
    return after - 1 + (time - steps[after - 1].time) / (steps[after].time - steps[after - 1].time);
  }

  drawLane(svg, node, height) {
    const stretches = [{ from: -1, condition: "up" }, ...this.conditions[node]];
    const start = ({ from }) => {
      const row = d3.bisector((step) => step.index).left(this.steps, from);
      return row === this.steps.length ? height : this.y(this.steps[row].index === from ? row : row - 0.8);
    };
    stretches.forEach((stretch, i) => {
      const [y1, y2] = [start(stretch), i + 1 < stretches.length ? start(stretches[i + 1]) : height];
      if (y2 > y1) {
        svg.append("path").attr("class", `lane ${stretch.condition}`).attr("d", `M${this.x(node)},${y1}V${y2}`);
      }
    });
  }

  /** From the first of its steps to the last. */
  drawProcessLane(svg, { key, steps }) {
    const [first, last] = [steps[0], steps.at(-1)].map((step) => this.steps.indexOf(step));
    const from = this.story.timed ? Math.min(first, this.rowAt(steps[0].sent)) : first;
    svg.append("path").attr("class", "guide").attr("d", `M${this.x(key)},${this.top}V${this.y(from)}`);
    svg.append("path").attr("class", "process").attr("d", `M${this.x(key)},${this.y(from - 0.3)}V${this.y(last + 0.3)}`);
  }

  drawMarks(group, step, row) {
    if (step.at === undefined) return;
    const { colour, symbol = d3.symbolCircle, hollow } = KINDS[step.kind];
    const mark = ([x, y]) => group.append("path").attr("transform", `translate(${x},${y})`)
      .attr("d", d3.symbol(symbol, symbol === d3.symbolTimes ? 110 : 42)())
      .attr("fill", hollow ? "white" : colour).attr("stroke", colour)
      .attr("stroke-width", symbol === d3.symbolTimes ? 2.2 : 1.3);
    const here = [this.x(this.laneOf(step)), this.y(row)];
    const there = [this.x(step.target ?? this.laneOf(step)), this.y(row)];
    const sent = [here[0], step.sent < step.time ? this.y(Math.min(row, this.rowAt(step.sent))) : here[1]];
    const midway = [(here[0] + there[0]) / 2, here[1]];
    const line = (from, to) => group.append("path").attr("d", d3.line()([from, to])).attr("stroke", colour);
    if (here[0] === there[0] || step.kind === "timeout") {
      mark(here);
    } else if (step.kind === "fault" || step.kind === "repair") {
      line(here, there).attr("stroke-dasharray", "4 3");
      mark(midway);
    } else if (step.kind === "drop") {
      line(sent, midway);
      mark(midway);
    } else {
      const fetches = ["take", "read", "receive"].includes(step.kind);
      group.append("circle").attr("cx", sent[0]).attr("cy", sent[1]).attr("r", 2).attr("fill", colour);
      if (fetches) {
        const back = step.answered > step.time ? Math.max(row, this.rowAt(step.answered)) : row;
        if (sent[1] < here[1]) line(sent, there).attr("stroke-opacity", 0.3);
        this.arrow(group, there, [here[0], this.y(back)], colour, 2).attr("stroke-dasharray", "5 3");
      } else {
        this.arrow(group, sent, there, colour, 5);
      }
      mark(there);
      this.drawPayload(group, step.payload, here[0], there, colour);
    }
  }

  /** Writes what travels beside the target, as far as there is room. */
  drawPayload(group, payload, from, [x, y], colour) {
    const room = Math.floor((Math.abs(x - from) - 14) / Diagram.SMALL_CHARACTER);
    if (!payload || room < 3) return;
    group.append("text").attr("class", "payload").attr("x", x + 11 * Math.sign(from - x)).attr("y", y - 4)
      .attr("text-anchor", from < x ? "end" : "start").style("fill", colour).text(clipped(payload, room));
  }

  arrow(group, [x1, y1], [x2, y2], colour, short) {
    const length = Math.hypot(x2 - x1, y2 - y1) - short;
    const turned = group.append("g")
      .attr("transform", `translate(${x1},${y1}) rotate(${Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI})`);
    turned.append("path").attr("d", `M${length},0l-8,-3.2v6.4z`).attr("fill", colour);
    return turned.append("path").attr("d", `M0,0H${length - 6}`).attr("stroke", colour).attr("stroke-width", 1.3);
  }

  /** Who acted, what it did, what came of it, and the line that says so. */
  label({ process, text, result, where }) {
    const line = where?.match(/:(\d+)$/);
    return [
      process ? `${clipped(process, 20)} ` : "",
      clipped(text, 70),
      result ? ` → ${clipped(result, 50)}` : "",
      line ? `  line ${line[1]}` : "",
    ];
  }

  drawText(group, step, row, [who, what, result, where], left) {
    const { colour, alarm } = KINDS[step.kind];
    const text = (x, style) => group.append("text").attr("class", style).attr("x", x).attr("y", this.y(row) + 4);
    text(left - (this.story.timed ? 82 : 10), "gutter").text(step.number);
    if (this.story.timed) text(left - 8, "gutter").text(d3.format(",.3f")(step.time));
    const label = text(this.textX, "label");
    label.append("tspan").attr("class", "who").text(who);
    label.append("tspan").style("fill", alarm ? colour : null).style("font-weight", alarm ? 700 : null).text(what);
    label.append("tspan").style("fill", colour).text(result);
    label.append("tspan").attr("class", "where").text(where);
  }

  drawHead(svg, lanes, upright, width, left) {
    this.head = svg.append("g").attr("class", "head").attr("transform", `translate(0,${this.container.scrollTop})`);
    this.head.append("rect").attr("width", width + Diagram.BLEED).attr("height", this.top).attr("fill", "#f5f7fa");
    if (this.story.timed) {
      this.head.append("text").attr("class", "gutter").attr("x", left - 8).attr("y", this.top - 11).text("ms");
    }
    lanes.forEach(({ key, name, title, steps }) => this.head.append("text").classed("who", steps !== undefined)
      .attr("transform", `translate(${this.x(key)},${this.top - 11})${upright ? " rotate(-90) translate(-3,4)" : ""}`)
      .attr("text-anchor", upright ? "start" : "middle").text(name)
      .append("title").text(title));
  }

  /** Marks a step, and brings it into view if it is drawn. */
  choose(step) {
    d3.select(this.container).selectAll(".band, .step").classed("chosen", (each) => each === step);
    const row = step ? this.steps.indexOf(step) : 0;
    const { scrollTop, clientHeight } = this.container;
    if (row >= 0) {
      const [least, most] = [this.y(row + 1.5) - clientHeight, this.y(row - 1.5) - this.top];
      this.container.scrollTop = Math.max(least, Math.min(most, scrollTop));
    }
  }
}
