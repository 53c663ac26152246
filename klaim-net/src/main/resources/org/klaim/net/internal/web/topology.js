"use strict";

/**
 * A picture of a net that can be zoomed, panned and clicked.
 *
 * Nodes are placed once, so the picture stays still while links come and go. Zooming spreads them out and leaves
 * their size alone, and a name is shown wherever there is room for it, so a map of hundreds of nodes stays legible.
 */
class Topology {
  /** Above this many nodes, the links of `link all` would be a blur, and only those worth a look are drawn. */
  static MOST_MESHED = 14;

  /**
   * @param net {nodes: [{name, label, position}], links: [[a, b]], linkAll}, where a link's ends are positions among the nodes
   * @param on {node(index), link(a, b)}, each optional and called after a click
   */
  constructor(container, net, on) {
    Object.assign(this, { container, net, on, view: d3.zoomIdentity });
    this.points = Topology.placeByMap(net) ?? Topology.place(net);
    this.declared = d3.rollup(net.links, (same) => same.length, ([a, b]) => Topology.key(a, b));
    this.svg = d3.select(container).append("svg").attr("class", "topology").classed("pickable", Boolean(on.link));
    this.linkLayer = this.svg.append("g");
    this.nodes = this.svg.append("g").selectAll("g").data(net.nodes.keys()).join("g");
    this.nodes.attr("data-node", (i) => net.nodes[i].name).on("click", (_, i) => on.node?.(i));
    this.nodes.append("circle").append("title").text((i) => Topology.title(net.nodes[i]));
    this.nodes.append("text").attr("class", "count").attr("dy", "0.35em");
    this.nodes.append("text").attr("class", "name").text((i) => Topology.caption(net.nodes[i]));
    this.svg.call(d3.zoom().scaleExtent([0.5, 30]).filter((event) => !event.button && this.zooms(event))
      .on("zoom", ({ transform }) => {
        this.view = transform;
        this.position();
      }));
    new ResizeObserver(() => this.position()).observe(container);
  }

  static key(a, b) {
    return `${Math.min(a, b)}-${Math.max(a, b)}`;
  }

  static title({ name, label }) {
    return label && label !== name ? `${name} (${label})` : name;
  }

  static caption({ name, label }) {
    const text = label || name;
    return text.length > 22 ? `${text.slice(0, 21)}…` : text;
  }

  /** The map's own coordinates, if it has them for most nodes. The others go among their neighbours. */
  static placeByMap({ nodes, links }) {
    const points = nodes.map(({ position }) => position?.length ? { x: position[0], y: -position[1] } : null);
    const known = points.filter(Boolean);
    const spot = ({ x, y }) => `${x},${y}`;
    if (2 * new Set(known.map(spot)).size <= Math.max(2, nodes.length)) return null;
    const centre = (of) => ({ x: d3.mean(of, (p) => p.x), y: d3.mean(of, (p) => p.y) });
    const arcs = links.flatMap(([a, b]) => [[a, b], [b, a]]);
    for (let open; (open = arcs.filter(([a, b]) => !points[a] && points[b])).length > 0;) {
      d3.rollup(open, (all) => centre(all.map(([, b]) => points[b])), ([a]) => a).forEach((at, a) => points[a] = at);
    }
    const [[left, right], [top, bottom]] = [d3.extent(known, (p) => p.x), d3.extent(known, (p) => p.y)];
    const gap = Math.max(right - left, bottom - top) / (6 * Math.sqrt(nodes.length));
    const taken = new Map();
    // Nodes that share a spot, as the routers of one city do, wind around it.
    return points.map((point) => point ?? { x: left, y: bottom + 2 * gap }).map((point) => {
      const before = taken.get(spot(point)) ?? 0;
      taken.set(spot(point), before + 1);
      const away = gap * Math.sqrt(before);
      return { x: point.x + away * Math.cos(2.4 * before), y: point.y + away * Math.sin(2.4 * before) };
    });
  }

  /** Springs as long as the distance in hops, between near nodes and towards a few landmarks, unfold a map. */
  static place({ nodes, links, linkAll }) {
    const count = nodes.length;
    const points = d3.range(count).map((i) => {
      const angle = 2 * Math.PI * i / count + Math.PI;
      return { x: count * 5 * Math.cos(angle), y: count * 5 * Math.sin(angle) };
    });
    if (linkAll || links.length === 0 || count <= 2) {
      const columns = Math.ceil(Math.sqrt(count * 1.5));
      return count <= 24 ? points : d3.range(count).map((i) => ({ x: i % columns, y: Math.floor(i / columns) }));
    }
    const neighbours = nodes.map(() => []);
    for (const [a, b] of links) {
      neighbours[a].push(b);
      neighbours[b].push(a);
    }
    const springs = [];
    const stride = Math.ceil(count * count / 20000);
    for (let source = 0; source < count; source++) {
      const landmark = source % stride === 0;
      const hops = new Map([[source, 0]]);
      for (const [node, far] of hops) {
        if (landmark || far === 0 || hops.size < 16) {
          neighbours[node].filter((next) => !hops.has(next)).forEach((next) => hops.set(next, far + 1));
        }
      }
      const apart = d3.max(hops.values()) / 2 + 2;
      for (const target of landmark ? nodes.keys() : hops.keys()) {
        if (target !== source) springs.push({ source, target, hops: hops.get(target) ?? apart });
      }
    }
    d3.shuffler(d3.randomLcg(0.5))(springs);
    const pull = d3.forceLink(springs).distance((spring) => 30 * spring.hops);
    const simulation = d3.forceSimulation(points).stop().alphaDecay(0).velocityDecay(0).force("springs", pull);
    const widest = d3.max(springs, (spring) => spring.hops) ** 2;
    for (const heat of d3.quantize(d3.scaleLog([widest, 0.03], [0, 1]).invert, 30)) {
      pull.strength((spring) => Math.min(1, heat / spring.hops ** 2));
      simulation.tick();
      points.forEach((point) => Object.assign(point, { vx: 0, vy: 0 }));
    }
    simulation.velocityDecay(0.5).force("springs", null).force("room", d3.forceCollide(11)).tick(20);
    return Topology.level(points);
  }

  /** Turns the picture so that its longest axis lies flat. */
  static level(points) {
    const [cx, cy] = [d3.mean(points, (p) => p.x), d3.mean(points, (p) => p.y)];
    const skew = d3.sum(points, (p) => (p.x - cx) * (p.y - cy));
    const angle = Math.atan2(2 * skew, d3.sum(points, (p) => (p.x - cx) ** 2 - (p.y - cy) ** 2)) / 2;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
  }

  /** In a page that scrolls, the wheel zooms only with Ctrl. */
  zooms(event) {
    return event.type !== "wheel" || event.ctrlKey || document.documentElement.scrollHeight <= innerHeight;
  }

  /** How many links the net declares between two nodes. */
  linksAtStart(a, b) {
    return (this.declared.get(Topology.key(a, b)) ?? 0) + (this.net.linkAll && a !== b ? 1 : 0);
  }

  /**
   * @param state.nodes for each node, {condition, tuples, fill, group, chosen}; a partition lies between unlike groups
   * @param state.links a Map from key to count, for the pairs whose count may differ from the start
   * @param state.busy a Map from key to how busy the pair is, from 0 to 1
   * @param state.chosenLink a key, or nothing
   */
  show(state) {
    this.state = state;
    const count = this.net.nodes.length;
    const meshed = this.net.linkAll && count <= Topology.MOST_MESHED;
    const mesh = meshed ? d3.cross(d3.range(count), d3.range(count), Topology.key) : [];
    const keys = new Set([...mesh, ...this.declared.keys(), ...state.links.keys(), ...state.busy.keys()]);
    const pairs = Array.from(keys, (key) => {
      const [a, b] = key.split("-").map(Number);
      const declared = this.linksAtStart(a, b);
      return { key, a, b, declared, now: state.links.get(key) ?? declared };
    }).filter((pair) => pair.a !== pair.b && pair.declared + pair.now > 0);

    this.links = this.linkLayer.selectAll("g").data(pairs, (pair) => pair.key).join((enter) => this.addLinks(enter))
      .classed("cut", (pair) => pair.now === 0)
      .classed("split", (pair) => pair.now > 0 && state.nodes[pair.a].group !== state.nodes[pair.b].group)
      .classed("busy", (pair) => state.busy.has(pair.key))
      .classed("chosen", (pair) => pair.key === state.chosenLink);
    this.links.select(".wire")
      .style("stroke-width", (pair) => 1.3 * Math.min(Math.max(pair.now, 1), 2) + 2.5 * (state.busy.get(pair.key) ?? 0));
    this.nodes.attr("class", (i) => `node ${state.nodes[i].condition}`).classed("chosen", (i) => state.nodes[i].chosen);
    this.nodes.select("circle").attr("fill", (i) => state.nodes[i].fill ?? "#e3eef7");
    this.nodes.select(".count").text((i) => {
      const { condition, tuples } = state.nodes[i];
      return condition === "down" ? "✕" : tuples > 999 ? d3.format(".1s")(tuples) : tuples || "";
    });
    this.position();
  }

  addLinks(enter) {
    const ends = (pair) => `${this.net.nodes[pair.a].name} -- ${this.net.nodes[pair.b].name}`;
    const links = enter.append("g").attr("class", "link").attr("data-link", ends);
    links.on("click", (_, pair) => this.on.link?.(pair.a, pair.b)).append("title").text(ends);
    links.append("line").attr("class", "reach");
    links.append("line").attr("class", "wire");
    return links;
  }

  position() {
    const { clientWidth: width, clientHeight: height } = this.container;
    if (!this.state || width === 0) return;
    const fit = (along, size, margin) => {
      const [low, high] = d3.extent(this.points, along);
      const flat = high - low < 1e-3 * d3.max(this.points, (p) => Math.abs(p.x) + Math.abs(p.y));
      const reach = flat ? 0 : Math.min(size / 2 - margin, 110 * Math.sqrt(this.points.length));
      return d3.scaleLinear([low, high], [size / 2 - reach, size / 2 + reach]);
    };
    const [x, y] = [fit((p) => p.x, width, 48), fit((p) => p.y, height, 32)];
    const at = this.points.map((p) => this.view.apply([x(p.x), y(p.y)]));
    const room = this.view.k * Math.sqrt(width * height / at.length);
    const radius = Math.max(3, Math.min(14, room / 9));
    this.svg.attr("viewBox", [0, 0, width, height]);
    this.links.selectAll("line").datum((_, i, lines) => d3.select(lines[i].parentNode).datum())
      .attr("x1", (pair) => at[pair.a][0]).attr("y1", (pair) => at[pair.a][1])
      .attr("x2", (pair) => at[pair.b][0]).attr("y2", (pair) => at[pair.b][1]);
    this.nodes.attr("transform", (i) => `translate(${at[i]})`).select("circle").attr("r", radius);
    this.nodes.select(".count").attr("display", radius >= 9 ? null : "none");
    const named = this.roomForNames(at, radius);
    this.nodes.select(".name").attr("y", radius + 12).attr("display", (i) => named.has(i) ? null : "none");
  }

  /** The nodes whose names fit without covering a node or one another; chosen and ailing nodes come first. */
  roomForNames(at, radius) {
    const stands = (i) => this.state.nodes[i].chosen || this.state.nodes[i].condition !== "up";
    const taken = d3.quadtree();
    const circles = d3.quadtree(at);
    const named = new Set();
    for (const i of d3.sort(at.keys(), (i) => !stands(i))) {
      const half = 3 * Topology.caption(this.net.nodes[i]).length;
      const spots = d3.range(-half, half + 1, 6).map((dx) => [at[i][0] + dx, at[i][1] + radius + 8]);
      const free = spots.every(([x, y]) => !taken.find(x, y, 13) && !circles.find(x, y, radius + 4));
      if (free || stands(i) || at.length <= Topology.MOST_MESHED) {
        taken.addAll(spots);
        named.add(i);
      }
    }
    return named;
  }
}
