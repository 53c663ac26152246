/** Fills a table's body. Each row is a list of [text, class]. */
function fillRows(body, items, cells) {
  const rows = d3.select(body).selectAll("tr").data(items).join("tr");
  rows.selectAll("td").data(cells).join("td").attr("class", ([, style]) => style).text(([text]) => text);
  return rows;
}

/** The tuples of one node, filtered by a template: the claimed and held ones first, and the delayed ones last. */
class SpacePanel {
  static MOST = 200;

  constructor(api) {
    this.api = api;
    this.asked = 0;
    d3.select("#template").on("input", () => this.refresh());
  }

  /** The text, the class and the whole text of a tuple's line. A click on a shortened one shows all of it. */
  line(tuple, state = "", detail = "") {
    const whole = `(${tuple.map(written).join(", ")})`;
    const short = shortened(tuple);
    const note = state ? ` ${state}${detail}` : "";
    const style = `${state} ${short === whole ? "" : "shortened"}`;
    return [(whole === this.expanded ? whole : short) + note, style.trim(), whole];
  }

  lines({ tuples, claimed = [], held = [], delayed = [] }) {
    // Held tuples are among those in sight too.
    const others = [...tuples];
    const texts = tuples.map((tuple) => JSON.stringify(tuple.map(written)));
    for (const { tuple } of held) {
      const index = texts.indexOf(JSON.stringify(tuple.map(written)));
      if (index >= 0) [others, texts].forEach((list) => list.splice(index, 1));
    }
    const retry = (attempt) => attempt > 1 ? `, before attempt ${attempt}` : "";
    return [
      ...claimed.map(({ tuple, attempt }) => this.line(tuple, "claimed", `, attempt ${attempt}`)),
      ...held.map(({ tuple }) => this.line(tuple, "held")),
      ...others.map((tuple) => this.line(tuple)),
      ...delayed.map(({ tuple, attempt, delay_ms: millis }) =>
        this.line(tuple, "delayed", ` for ${grouped(Math.ceil(millis / 1000))} s${retry(attempt)}`)),
    ];
  }

  async refresh() {
    const turn = ++this.asked;
    const template = d3.select("#template").property("value").trim();
    const query = new URLSearchParams({ limit: SpacePanel.MOST, ...template ? { template } : {} });
    const node = encodeURIComponent(d3.select("#node").property("value"));
    let lines;
    let count = "";
    try {
      const answer = await this.api.get(`nodes/${node}/tuples?${query}`);
      const { tuples, total } = answer;
      lines = this.lines(answer);
      count = tuples.length < total ? `oldest ${tuples.length} of ${grouped(total)}` : grouped(total);
      if (answer.claimed || answer.delayed) count += " in sight";
      for (const state of ["claimed", "delayed"]) {
        if (answer[state]) count += `, ${grouped(answer[`${state}_total`])} ${state}`;
      }
      if (lines.length === 0) lines = [[template ? "No tuple matches." : "No tuples.", "muted"]];
    } catch (problem) {
      lines = [[problem.message, "bad"]];
    }
    if (turn !== this.asked) return;
    d3.select("#count").text(count);
    d3.select("#tuples").selectAll("div").data(lines).join("div").attr("class", ([, style]) => style)
      .on("click", (_, [, , whole]) => {
        if (!getSelection().isCollapsed) return;
        this.expanded = whole === this.expanded ? undefined : whole;
        this.refresh();
      })
      .filter(function ([text]) { return this.textContent !== text; }).text(([text]) => text);
  }
}

/** The attributes of the chosen node, and the choice of one whose values colour the map. */
class AttributePanel {
  static FILLS = ["#8fc3ea", "#f5b971", "#86d3ae", "#eba3c8", "#f3e47c", "#b7a8ee", "#d9a58c", "#a9dfe3", "#c3d17e", "#c4c9d0"];
  static MISSING = "#ffffff";

  constructor(onChange) {
    d3.select("#colour-by").on("change", (event) => {
      this.by = event.target.value;
      onChange();
    });
  }

  /** Gives the fill of each node, or nothing while the map is coloured by host. */
  show(nodes, chosen) {
    const names = d3.sort(new Set(nodes.flatMap(({ attributes = {} }) => Object.keys(attributes))));
    const by = this.by ?? names.find((name) => /^colou?r$/.test(name)) ?? "";
    d3.select("#colouring").property("hidden", names.length === 0);
    d3.select("#colour-by").selectAll("option").data(["", ...names], String).join("option")
      .attr("value", String).property("selected", (name) => name === by).text((name) => name || "host");
    const own = Object.entries(chosen?.attributes ?? {});
    d3.select("#attributes").property("hidden", own.length === 0).selectAll("span").data(own).join("span")
      .text(([name, value]) => `${chosen.private.includes(name) ? "private " : ""}${name} = ${written(value)}`);
    const shown = nodes.map(({ attributes = {} }) => Object.hasOwn(attributes, by) ? written(attributes[by]) : undefined);
    const values = [...new Set(shown)].filter(Boolean).sort(new Intl.Collator("en", { numeric: true }).compare);
    const fill = values.length <= AttributePanel.FILLS.length
      ? d3.scaleOrdinal(values, AttributePanel.FILLS)
      : d3.scaleOrdinal(values, d3.quantize(d3.interpolateHcl("#f3e47c", "#5aa0d8"), values.length));
    const legend = values.length <= AttributePanel.FILLS.length ? values : [values[0], values.at(-1)];
    d3.select("#values").selectAll("span").data(legend).join("span").text((value) => value.slice(0, 24))
      .append("i").lower().style("background", fill);
    return values.length === 0 ? undefined : shown.map((value) => value ? fill(value) : AttributePanel.MISSING);
  }
}

/** The blocked processes. Waiting for a tuple is the ordinary case, so the other reasons come first. */
class BlockedPanel {
  static MOST = 200;
  static ORDINARY = ["no match", "sleeping", "in flight", "no message", "no branch can go", "condition false", "node up"];

  constructor(onNode) {
    this.onNode = onNode;
    d3.select("#reason").on("change", () => this.show(this.net));
  }

  show(net) {
    this.net = net;
    const reason = d3.select("#reason").property("value");
    const reasons = new Set(["", ...d3.sort([reason, ...net.blocked.map(({ why }) => why)])]);
    d3.select("#reason").selectAll("option").data(reasons, String).join("option")
      .attr("value", String).text((why) => why || "Any reason");
    const ordinary = ({ why }) => BlockedPanel.ORDINARY.includes(why);
    const shown = d3.sort(net.blocked.filter(({ why }) => !reason || why === reason), ordinary).slice(0, BlockedPanel.MOST);
    const total = grouped(net.blocked_total);
    d3.select("#blocked-count").text(shown.length < net.blocked_total ? `${shown.length} of ${total}` : total);
    fillRows("#blocked", shown, (each) => [
      [each.node],
      [each.action, "code long"],
      [each.line ? `line ${each.line}` : "", "muted"],
      [each.why, ordinary(each) ? "muted" : "bad"],
    ]).on("click", (_, each) => this.onNode(each.node));
  }
}

/** The latest events, newest first. They are drawn a few times a second, however fast they come. */
class EventPanel {
  static KEPT = 2000;
  static SHOWN = 100;

  constructor() {
    this.events = [];
    this.skipped = 0;
    d3.select("#sift").on("input", () => this.draw());
    setInterval(() => this.fresh && this.draw(), 250);
  }

  add(event) {
    if (d3.select("#paused").property("checked")) return;
    this.fresh = true;
    if (event.kind === "skipped") {
      this.skipped += event.count;
    } else if (this.events.push(event) > 2 * EventPanel.KEPT) {
      this.events = this.events.slice(-EventPanel.KEPT);
    }
  }

  draw() {
    this.fresh = false;
    const wanted = d3.select("#sift").property("value").toLowerCase();
    const shown = this.events.filter(({ kind, node, text }) => `${kind} ${node} ${text}`.toLowerCase().includes(wanted));
    d3.select("#skipped").text(this.skipped ? `${grouped(this.skipped)} skipped to keep up` : "");
    fillRows("#events", shown.slice(-EventPanel.SHOWN).reverse(), (event) => [
      [`${(event.time_ms / 1000).toFixed(3)} s`, "muted"],
      [event.node ?? ""],
      [event.kind === "print" ? `print ${event.text}` : event.text, `long ${event.kind}`],
    ]);
  }
}
