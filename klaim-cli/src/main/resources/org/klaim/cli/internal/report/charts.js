/** The runs section: each quantity against a swept parameter, or its histogram when only the seed varied. */
class SweepView {
  static WIDTH = 360;
  static HEIGHT = 230;
  static COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2430", "#999999"];
  static SYMBOLS = d3.symbolsFill;

  constructor({ parameters, points }) {
    Object.assign(this, { parameters, points });
    const id = ({ kind, name }) => `${kind} ${name}`;
    this.quantities = [...new Map(points.flatMap((point) => point.quantities).map((q) => [id(q), q])).values()];
    this.find = (point, quantity) => point.quantities.find((each) => id(each) === id(quantity));
    d3.select("#sweep").attr("hidden", null);
    d3.select("#sweep-note").text(points.length > 1
      ? "Lines are means; bands run from the 10th to the 90th percentile."
      : "How many runs gave each value.");
    d3.select("#sweep label").attr("hidden", parameters.length > 1 ? null : "");
    const widest = d3.maxIndex(parameters, (_, i) => new Set(points.map((point) => point.values[i])).size);
    d3.select("#axis").on("change", (event) => this.draw(event.target.selectedIndex))
      .selectAll("option").data(parameters).join("option").text(String).property("selected", (_, i) => i === widest);
    this.draw(widest);
    this.tabulate();
  }

  static show({ kind, mean }) {
    if (kind !== "share") return d3.format(Math.abs(mean) >= 1000 ? ",.0f" : ".4~r")(mean);
    // One failure in a million must not round to a perfect score.
    return mean > 0.9999 && mean < 1 ? ">99.99%" : mean > 0 && mean < 0.0001 ? "<0.01%" : d3.format(".2~%")(mean);
  }

  draw(axis) {
    const charts = d3.select("#charts").text("");
    const perfect = (quantity) => this.points.every((point) => this.find(point, quantity)?.mean === 1);
    // A property that held everywhere needs no chart of its own; the first share is that of whole runs.
    const telling = (quantity, i) => quantity.bins || (this.points.length > 1 && (i === 0 || !perfect(quantity)));
    for (const quantity of this.quantities.filter(telling)) {
      const figure = charts.append("figure");
      const svg = figure.append("svg").attr("class", "chart");
      svg.append("text").attr("class", "heading").attr("y", 15).text(clipped(quantity.name, 44));
      const legend = this.points.length > 1 ? this.lines(svg, quantity, axis) : this.histogram(svg, quantity);
      svg.attr("viewBox", [0, 0, SweepView.WIDTH, SweepView.HEIGHT + legend]);
      offerDownload(figure, quantity.name.replace(/[^\p{L}\p{N}]+/gu, " ").trim().replaceAll(" ", "-"));
    }
  }

  /** Draws the axes, and gives the scales their ranges. */
  frame(svg, x, y, across, up, caption) {
    const [left, right, top, bottom] = [46, SweepView.WIDTH - 14, 30, SweepView.HEIGHT - 38];
    x.range([left + 10, right - 10]);
    y.range([bottom, top]);
    svg.append("g").attr("class", "grid").attr("transform", `translate(${left},0)`)
      .call(up.tickSize(left - right).tickPadding(6)).select(".domain").remove();
    svg.append("g").attr("transform", `translate(0,${bottom})`).attr("color", "#8893a1").call(across)
      .select(".domain").attr("d", `M${left},0H${right}`);
    svg.append("text").attr("x", (left + right) / 2).attr("y", bottom + 32).attr("text-anchor", "middle").text(caption);
  }

  /** Returns the height of the legend. */
  lines(svg, quantity, axis) {
    const data = this.points.flatMap((point) => {
      const found = this.find(point, quantity);
      const others = this.parameters.map((name, i) => `${name} = ${point.values[i]}`).toSpliced(axis, 1).join(", ");
      return found ? [{ low: found.mean, high: found.mean, ...found, at: point.values[axis], others }] : [];
    });
    const values = [...new Set(this.points.map((point) => point.values[axis]))];
    const numeric = values.every((value) => value.trim() !== "" && Number.isFinite(Number(value)));
    const logX = numeric && SweepView.needsLog(values.map(Number), 16);
    const x = numeric
      ? (logX ? d3.scaleLog : d3.scaleLinear)(d3.extent(values, Number), [])
      : d3.scalePoint(values, []).padding(0.3);
    const share = quantity.kind === "share";
    const extent = d3.extent([0, ...data.flatMap(({ low, mean, high }) => [low, mean, high])]);
    const logY = !share && SweepView.needsLog(data.map(({ mean }) => mean), 100);
    const y = logY
      ? d3.scaleLog(d3.extent(data.flatMap(({ low, mean, high }) => [low, mean, high]).filter((v) => v > 0)), [])
        .nice().clamp(true)
      : d3.scaleLinear(share || extent[0] === extent[1] ? [0, 1] : extent, []).nice(5);
    if (logY) svg.select(".heading").append("tspan").attr("class", "scale").text(" (log scale)");
    const across = d3.axisBottom(x).ticks(...logX ? [5, "~g"] : []);
    if (values.length <= 10) {
      across.tickValues(values).tickFormat((value) => clipped(value.replace(/.*[/\\]/, ""), 48 / values.length + 2));
    }
    const up = logY ? SweepView.decades(d3.axisLeft(y)) : d3.axisLeft(y).ticks(5, share ? "%" : SweepView.tickStyle(y));
    this.frame(svg, x, y, across, up, this.parameters[axis] + (logX ? " (log scale)" : ""));

    const series = d3.groups(d3.sort(data, (d) => x(d.at)), (d) => d.others);
    const columns = Math.max(1, Math.floor(310 / (6 * d3.max(series, ([name]) => name.length) + 28)));
    series.forEach(([name, line], i) => {
      const colour = SweepView.COLOURS[i % SweepView.COLOURS.length];
      const symbol = d3.symbol(SweepView.SYMBOLS[i % SweepView.SYMBOLS.length], 34)();
      const group = svg.append("g").attr("fill", colour);
      group.append("path").attr("fill-opacity", 0.13)
        .attr("d", d3.area((d) => x(d.at), (d) => y(d.low), (d) => y(d.high))(line));
      group.append("path").attr("fill", "none").attr("stroke", colour).attr("stroke-width", 1.8)
        .attr("d", d3.line((d) => x(d.at), (d) => y(d.mean))(line));
      group.append("g").selectAll("path").data(line).join("path").attr("d", symbol)
        .attr("transform", (d) => `translate(${x(d.at)},${y(d.mean)})`).append("title").text(SweepView.show);
      if (series.length > 1) {
        const spot = [50 + (i % columns) * 310 / columns, SweepView.HEIGHT + 8 + 16 * Math.floor(i / columns)];
        const entry = group.append("g").attr("transform", `translate(${spot})`);
        entry.append("path").attr("d", symbol);
        entry.append("text").attr("x", 9).attr("y", 4).text(name);
      }
    });
    return series.length > 1 ? 4 + 16 * Math.ceil(series.length / columns) : 0;
  }

  /** Whether values span at least this factor, and a linear axis would crowd the lower half of them. */
  static needsLog(values, factor) {
    const [least, most] = d3.extent(values);
    const median = d3.sort(values)[Math.floor((values.length - 1) / 2)];
    return values.length > 2 && least > 0 && most >= factor * least && median - least < (most - least) / 4;
  }

  /** Puts the ticks of a log axis at powers of ten. */
  static decades(axis) {
    const [from, to] = axis.scale().domain().map(Math.log10);
    const powers = d3.range(Math.ceil(from - 1e-9), to + 1e-9, Math.ceil((to - from) / 7)).map((power) => 10 ** power);
    return axis.tickValues(powers).tickFormat((value) => d3.format(value >= 1000 ? "~s" : "~g")(value));
  }

  static tickStyle(scale) {
    return d3.max(scale.domain(), Math.abs) >= 10000 ? "~s" : "~f";
  }

  histogram(svg, { bins, logBins }) {
    const [from, to] = [bins[0][0], bins.at(-1)[1]];
    const slack = Math.max(0, 7 * (bins[0][1] - from) - (to - from)) / 2;
    const x = logBins ? d3.scaleLog([from, to], []) : d3.scaleLinear([from - slack, to + slack], []);
    const y = d3.scaleLinear([0, d3.max(bins, (bin) => bin[2])], []).nice(5);
    const up = d3.axisLeft(y).tickValues(y.ticks(5).filter(Number.isInteger)).tickFormat(d3.format("~s"));
    if (logBins) svg.select(".heading").append("tspan").attr("class", "scale").text(" (log scale)");
    this.frame(svg, x, y, logBins ? SweepView.decades(d3.axisBottom(x)) : d3.axisBottom(x).ticks(6), up, "");
    svg.append("g").attr("fill", SweepView.COLOURS[0]).selectAll("rect").data(bins).join("rect")
      .attr("x", ([low]) => x(low) + 0.5).attr("width", ([low, high]) => x(high) - x(low) - 1)
      .attr("y", (bin) => Math.min(y(bin[2]), y(0) - 1)).attr("height", (bin) => Math.max(1, y(0) - y(bin[2])))
      .append("title").text((bin) => `${grouped(bin[2])} runs`);
    return -16;
  }

  tabulate() {
    const failing = this.points.some((point) => point.failedSeeds.length > 0);
    const names = this.quantities.map(({ name }) => name);
    const table = d3.select("#points");
    table.append("tr").selectAll("th").data([...this.parameters, "Runs", ...names, ...failing ? ["First failed seeds"] : []])
      .join("th").text(String);
    for (const point of this.points) {
      const means = this.quantities.map((quantity) => this.find(point, quantity)).map((q) => q ? SweepView.show(q) : "");
      const cells = [...point.values, grouped(point.runs), ...means, ...failing ? [point.failedSeeds.join(", ")] : []];
      table.append("tr").selectAll("td").data(cells).join("td").text(String)
        .classed("bad", (_, i) => i === this.parameters.length + 1 && point.failedSeeds.length > 0);
    }
  }
}
