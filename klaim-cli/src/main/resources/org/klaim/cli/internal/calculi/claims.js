const TONES = { holds: "badge good", fails: "badge bad", open: "badge warn" };

/**
 * Gives each step of the evidence the state of each role after it, and the moves between states that led there.
 * Where the evidence branches, a step goes on from the last one that is less deep.
 */
function follow(evidence) {
  evidence.forEach((step, index) => {
    const previous = evidence[index - 1];
    const branches = step.depth > 0 && previous && (previous.depth !== step.depth || !previous.terms.length);
    const parent = branches ? evidence.findLast((other, at) => at < index && other.depth < step.depth) : previous;
    const fresh = step.terms.length > 0 && !step.follows;
    step.current = new Map(fresh ? [] : parent?.current);
    step.moves = fresh ? [] : [...(parent?.moves ?? [])];
    for (const { role, state } of step.terms.filter((term) => term.state >= 0)) {
      if (step.current.has(role) && step.current.get(role) !== state) step.moves.push([step.current.get(role), state]);
      step.current.set(role, state);
    }
  });
}

/** Shows one claim at a time, and plays its evidence. */
class ClaimsView {
  constructor(report) {
    document.title = `${report.title}: Klaim report`;
    d3.select("#title").text(report.title);
    d3.select("#summary").text(report.summary);
    this.tabs = d3.select("#claims").selectAll("button").data(report.claims).join("button")
      .on("click", (event, claim) => this.open(claim));
    this.tabs.append("span").attr("class", (claim) => TONES[claim.verdict]).text((claim) => claim.verdict);
    this.tabs.append("span").attr("class", "name").text((claim) => claim.name);

    d3.select("#back").on("click", () => this.jump(this.index - 1));
    d3.select("#next").on("click", () => this.jump(this.index + 1));
    d3.select("#play").on("click", () => (this.timer ? this.pause() : this.play()));
    d3.select("body").on("keydown", ({ key }) => {
      if (this.claim && (key === "ArrowLeft" || key === "ArrowRight")) this.jump(this.index + (key === "ArrowLeft" ? -1 : 1));
    });
    const first = report.claims.find((claim) => claim.verdict !== "holds") ?? report.claims[0];
    if (first) this.open(first);
  }

  open(claim) {
    this.claim = claim;
    this.tabs.classed("chosen", (other) => other === claim);
    d3.select("#claim").attr("hidden", null);
    d3.select("#verdict").attr("class", TONES[claim.verdict]).text(claim.verdict);
    ["name", "where", "text", "reason"].forEach((key) => d3.select(`#${key}`).text(claim[key]));
    const whole = claim.states.every((state) => state.complete);
    d3.select("#size").text(`${claim.states.length} state${claim.states.length === 1 ? "" : "s"}${whole ? "" : " drawn"}`);
    d3.select("#player").attr("hidden", claim.evidence.length ? null : "");

    follow(claim.evidence);
    this.graph = new ReductionsView(claim.states, claim.transitions, claim.evidence.flatMap((step) => step.moves.slice(-2)));
    d3.select("#evidence").selectAll("li").remove();
    this.steps = d3.select("#evidence").selectAll("li").data(claim.evidence).join("li")
      .style("padding-left", (step) => `${12 + 16 * Math.min(step.depth, 10)}px`)
      .on("click", (event, step) => this.jump(claim.evidence.indexOf(step)));
    this.steps.append("div").text((step) => step.text);
    const terms = this.steps.selectAll(".term").data((step) => step.terms).join("div").attr("class", "term");
    terms.append("span").attr("class", (term) => (term.role === "right" ? "role right" : "role"))
      .text((term) => `${term.role} ${term.state < 0 ? "" : term.state}`);
    terms.append("code").text((term) => term.text);
    this.jump(0);
  }

  jump(index) {
    this.pause();
    this.show(index);
  }

  show(index) {
    const { evidence } = this.claim;
    if (!evidence.length) return;
    this.index = Math.max(0, Math.min(index, evidence.length - 1));
    const step = evidence[this.index];
    this.steps.classed("chosen", (other) => other === step).classed("later", (other, at) => at > this.index);
    d3.select("#position").text(`${this.index + 1} of ${evidence.length}`);
    d3.select("#back").property("disabled", this.index === 0);
    d3.select("#next").property("disabled", this.index === evidence.length - 1);
    d3.select("#play").property("disabled", evidence.length === 1);
    const list = document.getElementById("evidence");
    list.scrollTop = this.steps.nodes()[this.index].offsetTop - list.clientHeight / 3;
    this.graph.mark(step.current, step.moves);
    const shown = step.terms.findLast((term) => term.state >= 0);
    if (shown) this.graph.reveal(shown.state);
  }

  play() {
    const last = this.claim.evidence.length - 1;
    this.show(this.index === last ? 0 : this.index + 1);
    d3.select("#play").text("Pause");
    this.timer = setInterval(() => (this.index === last ? this.pause() : this.show(this.index + 1)), 1300);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = undefined;
    d3.select("#play").text("Play");
  }
}

new ClaimsView(JSON.parse(document.getElementById("data").textContent));
