/** The page: it polls the state of the net, draws it, and turns clicks into faults where the host allows them. */
class Dashboard {
  static HOST_FILLS = ["#d5e7f5", "#d3efe3", "#f3dcea", "#fbe9c4", "#e2ddf5", "#e6e9ed"];

  constructor() {
    this.api = new Api();
    this.space = new SpacePanel(this.api);
    this.blocked = new BlockedPanel((name) => this.choose({ node: this.index.get(name.replace(/^#.*?@/, "")) }));
    this.log = new EventPanel();
    this.attributes = new AttributePanel(() => this.draw());
    d3.select("#node").on("change", (event) => this.choose({ node: event.target.selectedIndex }));
    d3.select("#login").on("submit", (event) => {
      event.preventDefault();
      sessionStorage.token = d3.select("#token").property("value").trim();
      this.locked = false;
    });
    this.lock(!sessionStorage.token);
    repeat(400, () => this.locked || document.hidden || this.poll());
    repeat(250, () => this.locked || document.hidden
      || this.api.events().then((events) => events.forEach((event) => this.log.add(event)), () => {}));
  }

  lock(locked) {
    this.locked = locked;
    d3.select("#login").attr("hidden", locked ? null : "");
    d3.select("main").attr("hidden", locked || !this.net ? "" : null);
    if (locked) d3.select("#connection").attr("class", "badge muted").text("locked");
  }

  async poll() {
    try {
      const net = await this.api.get("net");
      this.connected(true);
      this.update(net);
      await this.space.refresh();
    } catch (problem) {
      this.connected(false);
      if (problem.status === 401) {
        d3.select("#refused").attr("hidden", null).text("That token was refused.");
        this.lock(true);
      } else if (problem.status === 403) {
        d3.select("#refused").attr("hidden", null).text(`That token cannot open the dashboard: ${problem.message}.`);
        this.lock(true);
      }
    }
  }

  connected(live) {
    d3.select("#connection").attr("class", `badge ${live ? "good" : "bad"}`).text(live ? "live" : "no answer");
    d3.select("main").classed("stale", !live);
  }

  update(net) {
    const shape = JSON.stringify(net.nodes.map(({ name, label }) => [name, label]));
    const before = shape === this.shape ? this.net : net;
    this.net = net;
    this.lock(false);
    if (shape !== this.shape) this.layOut(shape);
    const seconds = (net.time_ms - before.time_ms) / 1000;
    const rate = (now, then) => seconds > 0 ? Math.max(0, now - then) / seconds : 0;
    const earlier = new Map(before.links.map((link) => [this.key(link), link.actions]));
    this.busy = new Map(net.links.map((link) => [this.key(link), rate(link.actions, earlier.get(this.key(link)) ?? 0)])
      .filter(([, perSecond]) => perSecond > 0).map(([key, perSecond]) => [key, Math.min(1, Math.log10(1 + perSecond) / 3)]));
    const sum = (of, name) => d3.sum(of.nodes, (node) => node[name]);
    const up = net.nodes.filter(({ state }) => state !== "down").length;
    const totals = d3.select("#totals").selectAll("span").data([
      [`${grouped(up)}/${grouped(net.nodes.length)}`, "nodes up"],
      counted(sum(net, "processes"), "process", "processes"),
      counted(sum(net, "tuples"), "tuple", "tuples"),
      ...["claimed", "delayed", "dead"].filter((kind) => sum(net, kind) > 0).map((kind) => [grouped(sum(net, kind)), kind]),
      counted(Math.round(rate(sum(net, "actions"), sum(before, "actions"))), "action a second", "actions a second"),
    ]).join("span").text(([, name]) => ` ${name}`);
    totals.append("strong").lower().text(([figure]) => figure);
    d3.select("#hosts").selectAll("span").data(net.hosts).join("span").text((host) => host.name)
      .append("i").lower().style("background", (host) => this.fill(host.name));
    this.showReplication(net);
    this.blocked.show(net);
    this.draw();
  }

  /** All replicated nodes share one log, so any of them tells how all stand. */
  showReplication({ nodes, problem }) {
    const replication = nodes.find((node) => node.replication)?.replication;
    d3.select("#replication").property("hidden", !replication).text(replication ? Dashboard.copies(replication) : "")
      .classed("bad", !replication?.majority).classed("muted", replication?.majority);
    d3.select("#problem").property("hidden", !problem).text(`This host is not ready: ${problem}.`);
  }

  static copies({ copies, majority, durable }) {
    return `${counted(copies, "copy", "copies").join(" ")}${durable ? " on disk" : ""}${majority ? "" : ", no majority"}`;
  }

  layOut(shape) {
    const { nodes, links, link_all: linkAll } = this.net;
    this.shape = shape;
    this.index = new Map(nodes.map(({ name }, i) => [name, i]));
    this.chosen = { node: 0 };
    const declared = links.flatMap((link) => d3.range(link.declared - (linkAll ? 1 : 0)).map(() => this.ends(link)));
    this.topology = new Topology(d3.select("#map").text("").node(), { nodes, links: declared, linkAll }, {
      node: (node) => this.choose({ node }),
      link: (a, b) => this.choose({ link: [a, b] }),
    });
    d3.select("#node").selectAll("option").data(nodes).join("option").attr("value", ({ name }) => name).text(Topology.title);
  }

  ends({ a, b }) {
    return [this.index.get(a), this.index.get(b)];
  }

  key(link) {
    return Topology.key(...this.ends(link));
  }

  fill(host) {
    return Dashboard.HOST_FILLS[this.net.hosts.findIndex(({ name }) => name === host) % Dashboard.HOST_FILLS.length];
  }

  choose(chosen) {
    this.chosen = chosen;
    d3.select("#notice").text("");
    if (chosen.node !== undefined) {
      d3.select("#node").property("selectedIndex", chosen.node);
      this.space.refresh();
    }
    this.draw();
  }

  draw() {
    const { net, chosen } = this;
    const links = new Map(net.links.map((link) => [this.key(link), link.count]));
    const groups = new Map(net.partition.flatMap((names, group) => names.map((name) => [name, group])));
    const fills = this.attributes.show(net.nodes, net.nodes[chosen.node]);
    const nodes = net.nodes.map(({ name, state, tuples, host }, i) => (
      { condition: state, tuples, fill: fills?.[i] ?? this.fill(host), group: groups.get(name), chosen: i === chosen.node }));
    const chosenLink = chosen.link && Topology.key(...chosen.link);
    this.topology.show({ nodes, links, busy: this.busy, chosenLink });
    if (chosen.link) this.offerLink(chosen.link, links.get(chosenLink) ?? this.topology.linksAtStart(...chosen.link));
    else this.offerNode(net.nodes[chosen.node]);
  }

  offerNode({ name, label, state, host, processes, replication }) {
    const verbs = { up: ["crash", "pause"], paused: ["crash", "resume"], down: host ? ["restart"] : [] }[state];
    const where = !host ? ", on no host" : this.net.hosts.length > 1 ? ` on ${host}` : "";
    const running = state === "down" ? "" : `, ${counted(processes, "process", "processes").join(" ")}`;
    const copies = replication ? `, ${Dashboard.copies(replication)}` : "";
    this.offer(Topology.title({ name, label }), state + where + running + copies, verbs, JSON.stringify(name));
  }

  offerLink(ends, count) {
    const names = ends.map((end) => this.net.nodes[end].name);
    const verbs = [...count > 0 ? ["cut"] : [], ...count === 0 || count < this.topology.linksAtStart(...ends) ? ["mend"] : []];
    const state = count === 0 ? "cut" : count === 1 ? "linked" : `${count} links`;
    this.offer(names.join(" -- "), state, verbs, names.map((name) => JSON.stringify(name)).join(" -- "));
  }

  offer(title, state, verbs, subject) {
    const allowed = this.net.allow.includes("faults");
    const faults = verbs.map((verb) => [verb, `${verb} ${subject}`]);
    if (this.net.partition.length > 0) faults.push(["heal", "heal"]);
    d3.select("#choice strong").text(title);
    d3.select("#choice .muted").text(state + (allowed ? "" : ". To inject faults, start the host with --allow faults and use its main token."));
    d3.select("#faults").selectAll("button").data(allowed ? faults : [], ([verb]) => verb).join("button")
      .attr("id", ([verb]) => verb).text(([verb]) => verb[0].toUpperCase() + verb.slice(1))
      .on("click", (_, [, fault]) => this.confirm(fault));
  }

  /** Asks before a fault, since the net may be in production. */
  confirm(fault) {
    const dialog = d3.select("#confirmation");
    dialog.select("code").text(fault);
    dialog.select("#inject").on("click", () => this.api.fault(fault).catch((problem) => d3.select("#notice").text(problem.message)));
    dialog.node().showModal();
  }
}

new Dashboard();
