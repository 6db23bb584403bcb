// Best-first search among the classes, as in searching.py: the same steps, the same count of work and the same ties.
"use strict";

const WORK_OF_A_SIZING = 1 << 20;
const [FIRST_MARGIN, MARGIN_GROWTH] = [0.01, 1.25]; // by which a class's limit lies above its bound
const MOST_RAISED = 24; // drives whose layouts need larger modules
const TREES_KEPT = 48;
const HUGE = 1e9;

/**
 * The drive that fits and is best, of all teeth of some formulas, with a constant link from each list in `links`.
 * It gives what is `found`, as {formula, teeth, constant, ratios}, whether that is `proved` best, and its `work`.
 * `judge` gives a drive's `merit` once it is really sized, unless it does not fit, and whether its layout is `raised`.
 */
function bestInMillimetres(request, formulas, keepsRules, links, judge, budget) {
  const search = new BestFirst(judge, budget);
  for (const [place, formula] of formulas.entries()) {
    const question = questionOf(request, formula, keepsRules, links.length);
    if (!question) continue;
    const [problem, shape] = [problemOf(request, stockFor(request), question, formula, links), meritOfFormula(formula)];
    const classes = new Classes(problem, { ...shape, gears: shape.gears + 2 * links.length });
    for (const [number, family] of classes.families().entries()) {
      const [bestMember] = classes.members(family);
      search.add({ number: [place, number, -1], classes, driveClass: family, bound: bestMember.merit, isFamily: true });
    }
  }
  return search.run();
}

/** A node is an open class. None of its drives that is not yet judged ranks better than its `bound`. */
class BestFirst {
  constructor(judge, budget) {
    Object.assign(this, { judge, budget, work: 0, incumbent: undefined });
    Object.assign(this, { open: [], givenUp: [], raised: new Set(), trees: new Map() });
  }

  /** With a new bound on its size. An infinite one closes it. The best bound stands last. */
  add(node, leastSize = 0) {
    if (leastSize === Infinity) return;
    node.bound.size = Math.max(leastSize, node.bound.size);
    node.rank = rankOf(node.bound);
    let [low, high] = [0, this.open.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.open[middle];
      if ((compare(other.rank, node.rank) || compare(other.number, node.number)) > 0) low = middle + 1;
      else high = middle;
    }
    this.open.splice(low, 0, node);
  }

  run() {
    while (this.open.length && this.mayWin(this.open.at(-1).rank)) {
      const node = this.open.pop();
      if (!(this.hasBudget() && this.advance(node))) this.givenUp.push(node.rank);
    }
    return { found: this.incumbent?.found, proved: !this.givenUp.some((rank) => this.mayWin(rank)), work: this.work };
  }

  hasBudget() {
    return this.work < this.budget && this.raised.size < MOST_RAISED;
  }

  mayWin(rank) {
    return !this.incumbent || compare(rank, this.incumbent.rank) <= 0;
  }

  /** Take a class's next step, each dearer than the last. It is false where the class must be given up. */
  advance(node) {
    const { classes } = node;
    if (node.isFamily) {
      const leastSize = this.counted(classes, () => classes.bound(node.driveClass));
      if (leastSize < Infinity) this.addMembers(node, leastSize);
      return true;
    }
    if (node.relaxation) {
      const leastSize = this.counted(classes, () => classes.bound(node.relaxation));
      node.relaxation = undefined;
      this.add(node, leastSize);
      return true;
    }
    const tree = this.counted(classes, () => this.treeOf(node));
    if (tree === CROWDED) return false;
    if (tree && node.hasOwnBound) return this.searchTree(node, tree);
    node.hasOwnBound = true;
    this.add(node, rootBound(tree));
    return true;
  }

  /** The result of a step, whose work is counted. */
  counted(classes, step) {
    const [workBefore, result] = [classes.work, step()];
    this.work += classes.work - workBefore;
    return result;
  }

  addMembers({ number: [place, family], classes, driveClass: widest }, leastSize) {
    for (const [at, { driveClass, merit, relaxation }] of [...classes.members(widest)].entries()) {
      const number = [place, family, at];
      this.add({ number, classes, driveClass, bound: merit, relaxation, margin: FIRST_MARGIN }, leastSize);
    }
  }

  /** Only the trees that were last used are kept. */
  treeOf({ number: [place], classes, driveClass }) {
    const key = JSON.stringify([place, driveClass]);
    const tree = this.trees.has(key) ? this.trees.get(key) : classes.tree(driveClass);
    this.trees.delete(key);
    this.trees.set(key, tree);
    if (this.trees.size > TREES_KEPT) this.trees.delete(this.trees.keys().next().value);
    return tree;
  }

  /** Judge the drives of a class up to a little above its bound. It is false where the budget runs out. */
  searchTree(node, tree) {
    const nearBound = [node.bound.size * (1 + node.margin), Infinity];
    const mayCutOffAWinner = () => compare(nearBound, this.limitToWin(node.bound)) < 0;
    const limit = () => (mayCutOffAWinner() ? nearBound : this.limitToWin(node.bound));
    node.margin *= MARGIN_GROWTH;
    restart(tree, limit());
    while (this.hasBudget()) {
      const status = searchOn(tree, this.budget - this.work);
      this.work += tree.work;
      if (status === DONE) {
        if (mayCutOffAWinner()) this.add(node, tree.leastCutOff);
        return true;
      }
      if (status === FOUND) {
        this.offer(node, tree);
        [tree.limit, tree.errorLimit] = limit();
      }
    }
    return false;
  }

  /** The size and the error at which a drive with this merit otherwise equals the incumbent. */
  limitToWin(merit) {
    const huge = { ...merit, size: HUGE };
    if (!this.incumbent || compare(rankOf(huge), this.incumbent.rank) < 0) return [Infinity, Infinity];
    const best = this.incumbent.merit;
    return [(best.size * costOf({ ...best, size: HUGE })) / costOf(huge), best.error];
  }

  /** The tree's tests are generous, so a leaf counts only as the real sizing and the real order find it. */
  offer({ number: [place], classes: { problem } }, tree) {
    this.work += WORK_OF_A_SIZING;
    const stages = tree.stages.slice(0, -1);
    const found = driveAtLeaf(problem, stages);
    const { merit, raised } = this.judge(found);
    if (raised) this.raised.add(JSON.stringify(found));
    if (!merit) return;
    const [{ incumbent }, rank] = [this, rankOf(merit)];
    const tie = [place, ...stages.flatMap(({ candidate }) => [candidate.sum, ...candidate.gears])];
    if (!incumbent || (compare(rank, incumbent.rank) || compare(tie, incumbent.tie)) < 0) {
      this.incumbent = { rank, tie, merit, found };
    }
  }
}

function driveAtLeaf(problem, stages) {
  const pairsOf = ({ candidate: { sum, gears } }) => gears.map((driving) => [driving, sum - driving]);
  const textOf = (stage) => {
    const pairs = pairsOf(stage).map(pairText);
    return stage.backGear ? `${pairs.join("*")},1` : pairs.join(",");
  };
  const [links, groups] = [stages.slice(0, problem.links.length), stages.slice(problem.links.length)];
  return {
    formula: problem.formula,
    teeth: groups.map(textOf).join(" "),
    constant: links.flatMap(pairsOf),
    ratios: links.map(({ candidate }) => candidate.ratios[0]),
  };
}
