/** The story section: filters and pages over the diagram, and the state of the net at the chosen step. */
class StoryView {
  static PAGE = 300;
  static MOST_NODES = 60;
  static MOST_TUPLES = 30;

  constructor(story) {
    this.story = story;
    story.steps.forEach((step, index) => {
      step.index = index;
      if (step.kind === "fault" && /^(restart|resume|mend|heal)\b/.test(step.text)) step.kind = "repair";
    });
    this.hiddenKinds = new Set();
    this.done = story.steps.length;
    const section = d3.select("#story").attr("hidden", null);
    const steps = `${grouped(story.length)} ${story.length === 1 ? "step" : "steps"}`;
    d3.select("#story-title").text(`${story.failures.length ? "How it fails, in" : "One run of"} ${steps}${this.ending()}`);
    d3.select("#failures").selectAll("div").data(story.failures).join("div").text(String);
    this.diagram = new Diagram(d3.select("#diagram").node(), story, (step) => this.goTo(step.index + 1));
    this.topology = new Topology(d3.select("#map").node(), story.net, {
      node: (index) => {
        d3.select("#lane").property("value", index === this.lane ? -1 : index);
        this.filter();
      },
    });
    section.selectAll("figure").each((_, i, figures) => offerDownload(d3.select(figures[i]), ["diagram", "topology"][i]));
    this.addControls();
    this.listBlocked();
    this.filter();
  }

  /** How a lasso goes on after its last step. */
  ending() {
    const { cycleStart, length } = this.story;
    if (cycleStart === undefined) return "";
    if (cycleStart === length) return ", after which nothing more happens";
    return `, which repeat for ever from step ${grouped(cycleStart + 1)}`;
  }

  addControls() {
    const { steps, net } = this.story;
    d3.select("#find").on("input", () => this.filter());
    d3.select("#lane").on("change", () => this.filter())
      .selectAll("option").data(["All nodes", ...net.nodes.map(Topology.title)]).join("option")
      .attr("value", (_, i) => i - 1).text((name) => clipped(name, 30));
    d3.select("#by-process").on("change", () => this.filter());
    const kinds = Object.keys(KINDS).filter((kind) => steps.some((step) => step.kind === kind));
    const labels = d3.select("#kinds").selectAll("label").data(kinds).join("label")
      .style("color", (kind) => KINDS[kind].colour);
    labels.append("input").attr("type", "checkbox").property("checked", true).on("change", (event, kind) => {
      this.hiddenKinds[event.target.checked ? "delete" : "add"](kind);
      this.filter();
    });
    labels.append("span").text((kind) => KINDS[kind].name);
    d3.select("#cursor").attr("max", steps.length).on("input", (event) => this.goTo(Number(event.target.value)));
    d3.select("#back").on("click", () => this.move(-1));
    d3.select("#forth").on("click", () => this.move(1));
    d3.select("#earlier").on("click", () => this.goTo(this.shown[this.page * StoryView.PAGE - 1].index + 1));
    d3.select("#later").on("click", () => this.goTo(this.shown[(this.page + 1) * StoryView.PAGE].index + 1));
    d3.select("#diagram").on("keydown", (event) => {
      const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (by) {
        event.preventDefault();
        this.move(by);
      }
    });
  }

  filter() {
    const wanted = d3.select("#find").property("value").toLowerCase();
    this.lane = Number(d3.select("#lane").property("value"));
    this.shown = this.story.steps.filter((step) => !this.hiddenKinds.has(step.kind)
      && (this.lane < 0 || step.at === undefined || step.at === this.lane || step.target === this.lane)
      && [step.process, step.text, step.result, step.where].join(" ").toLowerCase().includes(wanted));
    this.page = -1;
    this.goTo(this.done);
  }

  /** Goes to the next or previous step that the filters let through. */
  move(by) {
    const step = by > 0
      ? this.shown.find(({ index }) => index >= this.done)
      : this.shown.findLast(({ index }) => index < this.done - 1);
    this.goTo(step ? step.index + 1 : by > 0 ? this.story.steps.length : 0);
  }

  /** Shows the moment when so many steps are done. */
  goTo(done) {
    this.done = done;
    const step = this.story.steps[done - 1];
    const position = Math.max(0, this.shown.findLastIndex(({ index }) => index < done));
    this.turnTo(Math.floor(position / StoryView.PAGE));
    this.diagram.choose(step);
    d3.select("#cursor").property("value", done);

    const time = step && this.story.timed ? `, at ${d3.format(",.3~f")(step.time)} ms` : "";
    d3.select("#moment h3").text(step ? `After step ${grouped(step.number)}${time}` : "At the start");
    d3.select("#moment .what").text(step ? step.text + (step.result ? ` → ${step.result}` : "") : "");
    d3.select("#moment .source").text(step?.where ? `${step.where}  ${step.source}` : "");
    d3.select("#variables").attr("hidden", step?.variables?.length ? null : "")
      .select(".code").selectAll("div").data(step?.variables ?? []).join("div").text(String);

    const state = new NetState(this.story.net, (a, b) => this.topology.linksAtStart(a, b));
    this.story.steps.slice(0, Math.max(0, done - 1)).forEach(({ changes }) => state.play(changes));
    const earlier = state.nodes.map((node) => node.attributes);
    state.play(step?.changes ?? []);
    state.nodes.forEach((node, index) => { node.chosen = index === this.lane || index === step?.at; });
    const travels = step?.target !== undefined && !["fault", "repair"].includes(step.kind);
    const busy = new Map(travels ? [[Topology.key(step.at, step.target), 0.6]] : []);
    this.topology.show({ nodes: state.nodes, links: state.links, busy });
    this.listSpaces(state, step, earlier);
  }

  turnTo(page) {
    if (page === this.page) return;
    this.page = page;
    const [from, to] = [page * StoryView.PAGE, Math.min(this.shown.length, (page + 1) * StoryView.PAGE)];
    d3.select("#pages").attr("hidden", this.shown.length > StoryView.PAGE ? null : "");
    d3.select("#page").text(`${grouped(from + 1)}–${grouped(to)} of ${grouped(this.shown.length)}`);
    d3.select("#earlier").property("disabled", from === 0);
    d3.select("#later").property("disabled", to === this.shown.length);
    this.diagram.draw(this.shown.slice(from, to), d3.select("#by-process").property("checked"));
  }

  /** In a large net, the nodes that the step touches come first. */
  listSpaces(state, step, earlierAttributes) {
    const { nodes } = this.story.net;
    const touched = (index) => index === step?.at || index === step?.target;
    const order = this.lane >= 0 ? [this.lane] : d3.sort(nodes.keys(), (index) => nodes.length > 8 && !touched(index));
    const spaces = d3.select("#spaces").text("");
    for (const index of order.slice(0, StoryView.MOST_NODES)) {
      const row = spaces.append("div").attr("class", "space");
      const { condition } = state.nodes[index];
      row.append("div").text(Topology.title(nodes[index]))
        .append("div").attr("class", condition === "down" ? "bad" : "warn").text(condition === "up" ? "" : condition);
      const changes = step?.changes.filter(([kind, node]) => kind === "tuple" && node === index) ?? [];
      const { space, attributes } = state.nodes[index];
      const content = row.append("div").attr("class", "code");
      content.selectAll("div").data(attributes).join("div").attr("class", "attribute")
        .classed("came", (text) => !earlierAttributes[index].includes(text)).text(String);
      if (space.size > 0 || changes.length > 0 || attributes.length === 0) this.listTuples(content, space, changes);
    }
    if (order.length > StoryView.MOST_NODES) spaces.append("p").attr("class", "muted").text("Pick a node to see others.");
  }

  listTuples(list, space, changes) {
    const moved = (sign) => new Set(changes.filter((change) => change[3] === sign).map((change) => change[2]));
    const [came, went] = [moved(1), moved(-1)];
    const most = StoryView.MOST_TUPLES * (this.lane >= 0 ? 20 : 1);
    const crowded = space.size > most;
    const lines = [
      ...Array.from(went, (text) => ["went", text]).slice(0, most),
      ...d3.sort(space, ([text]) => crowded && !came.has(text)).slice(0, most)
        .map(([text, copies]) => [came.has(text) ? "came" : "", copies > 1 ? `${text} ×${copies}` : text]),
    ];
    if (crowded) lines.push(["muted", `and ${grouped(space.size - most)} more`]);
    if (lines.length === 0) lines.push(["muted", "empty"]);
    list.selectAll(null).data(lines).join("div").attr("class", ([style]) => style).text(([, text]) => text);
  }

  listBlocked() {
    const { blocked, waiting } = this.story;
    const panel = d3.select("#blocked").attr("hidden", waiting ? null : "");
    const first = waiting > blocked.length ? ` (the first ${blocked.length} of ${grouped(waiting)})` : "";
    panel.select("h2").text(`Left waiting${first}`);
    const rows = panel.select("tbody").selectAll("tr").data(blocked).join("tr");
    rows.append("td").text((each) => each.node);
    rows.append("td").attr("class", "code").text((each) => each.action);
    rows.append("td").attr("class", "warn").text((each) => each.why);
    rows.append("td").attr("class", "code muted where").text((each) => each.where);
    rows.append("td").attr("class", "code muted").text((each) => each.source);
  }
}
