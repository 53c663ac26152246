/** The state of the net after some steps, rebuilt from their changes. */
class NetState {
  constructor(net, linksAtStart) {
    this.linksAtStart = linksAtStart;
    this.nodes = net.nodes.map(() => ({ condition: "up", group: -1, tuples: 0, space: new Map() }));
    this.links = new Map();
    this.play(net.changes);
  }

  play(changes) {
    changes.forEach(([kind, ...details]) => this[kind](...details));
  }

  tuple(index, text, copies) {
    const node = this.nodes[index];
    const now = (node.space.get(text) ?? 0) + copies;
    if (now < 0) return;
    node.tuples += copies;
    if (now === 0) node.space.delete(text);
    else node.space.set(text, now);
  }

  attributes(index, assignments) {
    this.nodes[index].attributes = assignments;
  }

  link([a, b], copies) {
    const key = Topology.key(a, b);
    this.links.set(key, Math.max(0, (this.links.get(key) ?? this.linksAtStart(a, b)) + copies));
  }

  /** The picture has only the declared nodes. */
  privateLink() {}

  became(index, condition) {
    this.nodes[index].condition = condition;
  }

  partition(...groups) {
    this.nodes.forEach((node) => { node.group = -1; });
    groups.forEach((members, group) => members.forEach((index) => { this.nodes[index].group = group; }));
  }
}
