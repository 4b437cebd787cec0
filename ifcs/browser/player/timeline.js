// What is true at a step. Everything here is a function of the trace and the step's number alone.

const MOST_LINKS_IN_FULL = 60; // of more, all but the current target's are faint

const happened = (stamp, now) => stamp !== undefined && stamp <= now;

export class Timeline {
  constructor(trace) {
    this.trace = trace;
    this.last = trace.steps.length - 1;
    this.nodes = new Map(trace.scene.nodes.map((node) => [node.id, node]));
    this.successors = new Map(trace.scene.nodes.map(({ id }) => [id, new Set()]));
    for (const { from, to } of trace.scene.edges) this.successors.get(from).add(to);
    this.explores = trace.stages.some(({ name }) => name === "backward");
    this.targetType = trace.motif.vertices.find(({ name }) => name === trace.motif.target).type;
  }

  // At the overview's pace, one step may speak for a whole pass, and then points at nothing.
  tellAt(pace, { steps }) {
    const folded = ({ line, stage, coarse, overview }) => ({ line, stage, coarse, overview, text: overview });
    this.trace.steps = pace === "Overview" ? steps.map((step) => (step.overview ? folded(step) : step)) : steps;
  }

  label(vertex) {
    return this.nodes.get(vertex).label;
  }

  stageAt(now) {
    return this.trace.stages[this.trace.steps[now].stage];
  }

  stateOf(vertex, now) {
    return this.trace.states[vertex]?.findLast(([stamp]) => stamp <= now)?.[1];
  }

  // The candidates met so far, each with `gone` if it has been dropped, and the edges among them.
  regionAt(region, now) {
    const all = region.candidates.map(({ role, vertex, met, dropped }) => ({ role, vertex, met, dropped, gone: happened(dropped, now) }));
    const edges = (region.edges ?? []).map(([one, other]) => [all[one], all[other]]);
    const isMet = (entry) => entry.met <= now;
    return { candidates: all.filter(isMet), edges: edges.filter((ends) => ends.every(isMet)) };
  }

  // The graph's own edges between two vertices.
  linesBetween(one, other, kind) {
    const both = [[one, other], [other, one]].filter(([from, to]) => this.successors.get(from)?.has(to));
    return both.map(([from, to]) => ({ from, to, kind }));
  }

  marksAt(now) {
    const step = this.trace.steps[now];
    const marks = new Map();
    const mark = (vertex, facts) => marks.set(vertex, Object.assign(marks.get(vertex) ?? {}, facts));
    const isChecking = this.stageAt(now).name === "verify";
    for (const vertex of Object.keys(this.trace.states)) {
      const state = this.stateOf(vertex, now);
      if (state && (isChecking || state !== "checked")) mark(Number(vertex), { state });
    }
    for (const [vertex, [stamp, level]] of Object.entries(this.trace.levels)) if (stamp <= now) mark(Number(vertex), { level });
    for (const vertex of step.group ?? []) mark(vertex, { halo: { fairest: "good", pruned: "bad", deleted: "bad" }[marks.get(vertex)?.state] ?? "lit" });
    for (const vertex of step.named ?? []) mark(vertex, { named: true });
    const { followed = [] } = this.trace;
    for (const vertex of followed) mark(vertex, { ringed: true, ...(followed.length === 1 && { named: true }) });
    if (step.target !== undefined) {
      mark(step.target, { target: true, named: true, halo: marks.get(step.target)?.state === "deleted" ? "bad" : "lit" });
      if (step.tally) mark(step.target, { level: `${step.tally}…` });
    }
    return { marks, mark };
  }

  graphPicture(now) {
    const step = this.trace.steps[now];
    const { marks, mark } = this.marksAt(now);
    const lines = [];
    if (step.instance) {
      const playing = new Map(step.instance);
      for (const [role, vertex] of playing) mark(vertex, { halo: "lit", role, named: true });
      for (const { source, target } of this.trace.motif.edges.filter((edge) => !edge.forbidden)) lines.push(...this.linesBetween(playing.get(source), playing.get(target), "instance"));
    } else if (step.region !== undefined && !step.group && !step.messages) {
      const { candidates, edges } = this.regionAt(this.trace.regions[step.region], now);
      const isLive = (entry) => !entry.gone && (entry.vertex === step.target || marks.get(entry.vertex)?.state !== "deleted");
      for (const entry of candidates.filter(isLive)) if (entry.vertex !== step.target) mark(entry.vertex, { halo: "lit" });
      for (const entry of candidates) if (entry.dropped === now) mark(entry.vertex, { halo: "bad" });
      for (const ends of edges) {
        const falls = ends.some((end) => end.dropped === now) && ends.every((end) => isLive(end) || end.dropped === now);
        if (falls || ends.every(isLive)) lines.push(...this.linesBetween(ends[0].vertex, ends[1].vertex, falls ? "dropped" : "region"));
      }
    }
    if (step.vertex !== undefined) mark(step.vertex, { role: step.role, named: true, dropped: step.dropped, halo: step.dropped ? "bad" : "lit" });
    for (const [, receiver] of step.messages ?? []) mark(receiver, { halo: "lit" });
    return { marks, lines, dim: step.target !== undefined && !["nlf", "answer"].includes(this.stageAt(now).name) };
  }

  // The CM-graph, turning into the M-graph as instances confirm its edges or fail to.
  linkPicture(now) {
    const step = this.trace.steps[now];
    const { marks } = this.marksAt(now);
    const isDeleted = (vertex) => marks.get(vertex)?.state === "deleted";
    const isCrowded = this.trace.links.length > MOST_LINKS_IN_FULL;
    const messages = new Set((step.messages ?? []).map(([sender, receiver]) => `${receiver} ${sender}`));
    const lines = this.trace.links.flatMap(({ from, to, candidate, real, refuted }) => {
      const faint = isCrowded && from !== step.target && to !== step.target;
      const line = (kind, message) => [{ from, to, kind, message, faint, curved: true }];
      if (messages.has(`${from} ${to}`)) return line("newCandidate", true);
      if (happened(real, now)) return line(real === now ? "newReal" : "real");
      if (!happened(candidate, now)) return [];
      if (refuted === now) return line("refuted");
      if (isDeleted(from) || isDeleted(to)) return isDeleted(step.target) && [from, to].includes(step.target) ? line("dropped") : [];
      return happened(refuted, now) ? [] : line(candidate === now ? "newCandidate" : "candidate");
    });
    if (step.tie) lines.push({ from: step.tie[0], to: step.tie[1], kind: "newReal", directed: false });
    return { marks, lines };
  }

  // The steps that are about a vertex.
  storyOf(vertex) {
    const isAbout = (step) =>
      step.vertex === vertex ||
      (step.target !== vertex && step.named?.includes(vertex)) ||
      (step.target === vertex && step.coarse) ||
      step.group?.includes(vertex) ||
      step.messages?.some(([, receiver]) => receiver === vertex) ||
      (step.target !== vertex && step.instance?.some(([, other]) => other === vertex));
    return this.trace.steps.flatMap((step, at) => (isAbout(step) ? [at] : []));
  }

  // The step that deleted or pruned a vertex, or else the first that dropped it from a region.
  fallOf(vertex) {
    const [stamp, state] = this.trace.states[vertex]?.find(([, name]) => ["deleted", "pruned"].includes(name)) ?? [];
    if (state) return { step: stamp, verb: state };
    const step = this.trace.steps.findIndex((each) => each.vertex === vertex && each.dropped);
    return step < 0 ? undefined : { step, verb: "first dropped" };
  }
}
