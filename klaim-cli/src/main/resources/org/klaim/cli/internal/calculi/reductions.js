/** Draws a reduction graph in layers, and marks the states and edges that the evidence has come to. */
class ReductionsView {
  static RADIUS = 12;
  static COLUMN = 62;
  static ROW = 68;

  /** Each of the moves is a pair of states that the evidence goes between. */
  constructor(states, transitions, moves) {
    this.states = states.map((state, number) => ({ ...state, number, out: [] }));
    this.edges = [];
    transitions.forEach(({ from, to, rule }) => this.connect(from, to, rule));
    this.states.forEach((state) => (state.stuck = state.complete && !state.out.length));
    moves.filter(([from, to]) => !this.path(from, to)).forEach(([from, to]) => this.connect(from, to, ""));
    this.draw(...this.layOut());
  }

  connect(from, to, rule) {
    if (!this.states[from].out.some((edge) => edge.to === to)) {
      const edge = { from, to, rule };
      this.edges.push(edge);
      this.states[from].out.push(edge);
    }
  }

  /** The edges of a shortest way from one state to another; undefined if there is none. */
  path(from, to) {
    const ways = new Map([[from, []]]);
    for (const [state, way] of ways) {
      this.states[state].out.forEach((edge) => ways.has(edge.to) || ways.set(edge.to, [...way, edge]));
    }
    return ways.get(to);
  }

  /** Puts each connected piece beside the last, with a state's layer its distance from that piece's start. */
  layOut() {
    const { COLUMN, ROW } = ReductionsView;
    let left = 0;
    for (const start of this.states) {
      if (start.y !== undefined) continue;
      const layers = [];
      start.y = 0;
      for (let layer = [start]; layer.length; ) {
        layers.push(layer);
        const next = layer.flatMap((state) => state.out.map((edge) => this.states[edge.to]));
        layer = [...new Set(next)].filter((state) => state.y === undefined);
        layer.forEach((state) => (state.y = 0));
      }
      const width = (d3.max(layers, (layer) => layer.length) + 0.5) * COLUMN;
      layers.forEach((layer, row) => layer.forEach((state, column) => {
        state.x = left + width / 2 + (column - (layer.length - 1) / 2) * COLUMN;
        state.y = 34 + row * ROW;
      }));
      left += width;
    }
    return [left, (d3.max(this.states, (state) => state.y) ?? 0) + 44];
  }

  /** The curve of an edge and the place of its label. An edge that does not lead one layer down bends aside. */
  shape({ from, to }) {
    const { RADIUS, ROW } = ReductionsView;
    const [a, b] = [this.states[from], this.states[to]];
    if (a === b) {
      return { d: `M${a.x + 9},${a.y - 8} c26,-20 26,28 5,15`, x: a.x + 30, y: a.y - 15 };
    }
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    const bend = b.y - a.y === ROW ? 0 : Math.min(70, 18 + length / 5) / length;
    const middle = { x: (a.x + b.x) / 2 + (b.y - a.y) * bend, y: (a.y + b.y) / 2 - (b.x - a.x) * bend };
    const rim = (end, gap) => {
      const share = (RADIUS + gap) / Math.hypot(middle.x - end.x, middle.y - end.y);
      return `${end.x + (middle.x - end.x) * share},${end.y + (middle.y - end.y) * share}`;
    };
    const label = { x: (a.x + b.x + 2 * middle.x) / 4, y: (a.y + b.y + 2 * middle.y) / 4 + 6 };
    return { d: `M${rim(a, 0)} Q${middle.x},${middle.y} ${rim(b, 4)}`, ...label };
  }

  draw(width, height) {
    const { RADIUS } = ReductionsView;
    const svg = d3.select("#graph").classed("dense", this.edges.length > 12).select("svg")
      .attr("viewBox", [0, 0, width, height]).attr("width", width)
      .style("max-width", `max(100%, ${Math.round(width * 0.6)}px)`);
    svg.selectAll("*").remove();
    svg.append("marker").attr("id", "arrow").attr("viewBox", [0, 0, 8, 8]).attr("refX", 7).attr("refY", 4)
      .attr("markerUnits", "userSpaceOnUse").attr("markerWidth", 8).attr("markerHeight", 8).attr("orient", "auto")
      .append("path").attr("d", "M0,0 L8,4 L0,8 z");

    this.edges.forEach((edge) => Object.assign(edge, this.shape(edge)));
    this.lines = svg.append("g").selectAll("g").data(this.edges).join("g")
      .attr("class", (edge) => (edge.rule ? "edge" : "edge move"));
    this.lines.append("path").attr("d", (edge) => edge.d).attr("marker-end", "url(#arrow)");
    this.lines.append("text").attr("class", "rule").attr("x", (edge) => edge.x).attr("y", (edge) => edge.y)
      .text((edge) => edge.rule);

    this.nodes = svg.append("g").selectAll("g").data(this.states).join("g")
      .attr("class", (state) => (state.complete ? "state" : "state partial"))
      .attr("transform", (state) => `translate(${state.x},${state.y})`)
      .on("pointerenter click", (event, state) => this.describe(state));
    this.nodes.filter((state) => state.stuck).append("circle").attr("class", "ring").attr("r", RADIUS + 3);
    this.nodes.append("circle").attr("class", "body").attr("r", RADIUS);
    this.nodes.append("text").attr("class", "number").attr("y", 4).text((state) => state.number);
    this.nodes.append("text").attr("class", "barbs").attr("y", RADIUS + 14)
      .text(({ barbs }) => (barbs.length > 16 ? `${barbs.slice(0, 15)}…` : barbs));
    d3.select("#state").text("");
  }

  describe({ number, text, barbs }) {
    d3.select("#state").text(`State ${number}: ${text}${barbs ? `   (barbs: ${barbs})` : ""}`);
  }

  /** Takes a map from each role to its current state, and the moves that led there. */
  mark(current, moves) {
    const taken = new Set(moves.flatMap(([from, to]) => this.path(from, to) ?? []));
    const visited = new Set([...taken].flatMap((edge) => [edge.from, edge.to]));
    const holders = (state) => [...current].filter(([, number]) => number === state.number).map(([role]) => role);
    this.lines.classed("taken", (edge) => taken.has(edge)).filter(".taken").raise();
    this.nodes
      .classed("visited", (state) => visited.has(state.number))
      .classed("left", (state) => holders(state).some((role) => role !== "right"))
      .classed("right", (state) => holders(state).includes("right"));
  }

  /** Scrolls a state into view. */
  reveal(number) {
    const pane = document.getElementById("graph");
    const scale = pane.firstElementChild.clientWidth / pane.firstElementChild.viewBox.baseVal.width;
    const { x, y } = this.states[number];
    pane.scrollTo(x * scale - pane.clientWidth / 2, y * scale - pane.clientHeight / 2);
  }
}
