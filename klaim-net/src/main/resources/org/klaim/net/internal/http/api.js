/** The gateway, as the page calls it. The token comes from the address's fragment, which no server or log sees. */
class Api {
  /** An answer that says no. */
  static Problem = class extends Error {
    constructor(status, detail) {
      super(detail);
      this.status = status;
    }
  };

  constructor() {
    const given = location.hash.match(/^#token=(.+)/);
    if (given) {
      sessionStorage.token = decodeURIComponent(given[1]);
      history.replaceState(null, "", location.pathname);
    }
  }

  async send(path, options = {}) {
    const response = await fetch(`v1/${path}`, { ...options, headers: { Authorization: `Bearer ${sessionStorage.token}` } });
    if (!response.ok) throw new Api.Problem(response.status, (await response.json()).detail);
    return response;
  }

  async get(path) {
    const response = await this.send(path, { signal: AbortSignal.timeout(15000) });
    // A float must keep its point and an int all its digits, so the numbers in tuples stay as they were written.
    return JSON.parse(await response.text(), function (key, value, context) {
      if (typeof value !== "number") return value;
      const number = { number: context?.source ?? String(value) };
      if (Array.isArray(this)) return number;
      exactNumbers.set(this, (exactNumbers.get(this) ?? new Map()).set(key, number));
      return value;
    });
  }

  fault(fault) {
    return this.send("faults", { method: "POST", body: JSON.stringify({ fault }) });
  }

  /** The events since the last call. A stream would hold one of the six connections that all tabs of a browser share. */
  async events() {
    const response = await this.send(`events?after=${this.lastEvent ?? 0}`, { signal: AbortSignal.timeout(15000) });
    const lines = (await response.text()).split("\n");
    const field = (name) => lines.filter((line) => line.startsWith(name)).map((line) => line.slice(name.length));
    [this.lastEvent] = field("id: ");
    return field("data: ").map((data) => JSON.parse(data));
  }
}

/** For each object that was read, its numbers as they were written, in case it turns out to be a map. */
const exactNumbers = new WeakMap();

function writtenMap(map) {
  const exact = ([key, value]) => [key, exactNumbers.get(map)?.get(key) ?? value];
  const pairs = Array.isArray(map) ? map : Object.entries(map).map(exact);
  return `[${pairs.map((pair) => pair.map(written).join(": ")).join(", ") || ":"}]`;
}

/** A value of the JSON form as the language writes it. */
function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  if (value.map !== undefined) return writtenMap(value.map);
  if (value.bytes === undefined) return value.number ?? value.loc ?? value.proc;
  return `0x${Array.from(atob(value.bytes), (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("")}`;
}

/** A tuple as the language writes it, with long fields cut so that the later ones still show. */
function shortened(tuple) {
  const cut = (text, most) => text.length <= most ? text : `${text.slice(0, most).toWellFormed()}… ${grouped(text.length - most)} more`;
  return `(${cut(tuple.map((field) => cut(written(field), 80)).join(", "), 300)})`;
}

/** Runs a task again and again. The pause grows with the time that it took, so that a busy host is asked less often. */
async function repeat(pauseMillis, task) {
  for (;;) {
    const start = performance.now();
    await task();
    const took = Math.min(performance.now() - start, 1000);
    await new Promise((resume) => setTimeout(resume, pauseMillis + 3 * took));
  }
}

const grouped = d3.format(",");

function counted(count, one, many) {
  return [grouped(count), count === 1 ? one : many];
}
