// From linked cells to objects: chains of cells with ids and parents, as far as the user has not said otherwise.
import type { Size } from '../geometry';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { marksOfObject, inSpan, type ClipMarks } from '../marks/marks';
import { union } from '../marks/stencil';
import { cellOf, inReadingOrder } from './cell';
import type { DoubtfulStep, Lineage, Track } from './lineage';
import type { Node } from './linker';
import { isCutOff } from './match';

/** One object's cells, by ascending frame. */
export interface Chain {
  /** 0 until it has one. */
  id: number;
  nodes: Node[];
  parent?: Chain;
}

/** From this probability of being wrong on, a link or a division is worth a look. */
const DOUBTFUL = 0.15;

const lastOf = ({ nodes }: Chain): number => nodes.at(-1)?.frame ?? -1;

/** Without divisions, the larger piece goes on as the object. */
const heirOf = ({ after }: Node): Node =>
  after.reduce((a, b) => (b.cell.mask.area > a.cell.mask.area ? b : a));

function chainsOf(frames: readonly Node[][], marks: ClipMarks, divisions: boolean): Chain[] {
  const [owners, named, chains] = [new Map<Node, Chain>(), new Map<number, Chain>(), [] as Chain[]];
  const start = (id: number): Chain => chains[chains.push({ id, nodes: [] }) - 1];
  const append = (chain: Chain, node: Node): void => {
    owners.set(node, chain);
    const twin = chain.nodes.at(-1);
    if (twin?.frame !== node.frame) chain.nodes.push(node);
    else
      twin.cell = cellOf(
        union(twin.cell.mask, node.cell.mask),
        Math.max(twin.cell.doubt, node.cell.doubt),
        chain.id,
      );
  };
  const inherited = (node: Node): Chain | undefined => {
    const { before } = node;
    const goesOn = before && (before.after.length === 1 || (!divisions && heirOf(before) === node));
    return goesOn ? owners.get(before) : undefined;
  };
  frames.forEach((nodes, frame) => {
    for (const node of nodes.filter(({ cell }) => cell.id)) {
      const [id, earlier] = [node.cell.id!, inherited(node)];
      if (!named.has(id)) named.set(id, start(id));
      const chain = named.get(id)!;
      // What leads up to a marked cell is that object too, as far back as it is nowhere else.
      const from = Math.max(lastOf(chain) + 1, marksOfObject(marks, id).span?.first ?? 0);
      if (earlier?.id === 0) {
        for (const own of earlier.nodes.filter((other) => other.frame >= from)) append(chain, own);
        earlier.nodes = earlier.nodes.filter((other) => other.frame < from);
      }
      append(chain, node);
    }
    for (const node of nodes.filter(({ cell }) => !cell.id)) {
      const chain = inherited(node);
      const isFree =
        chain && lastOf(chain) < frame && (!chain.id || inSpan(marksOfObject(marks, chain.id), frame));
      append(isFree ? chain : start(0), node);
    }
  });
  for (const chain of chains) {
    const [before, given] = [chain.nodes[0]?.before, marksOfObject(marks, chain.id).parent];
    if (given !== undefined) chain.parent = named.get(given);
    else if (divisions && before?.after.length === 2) chain.parent = owners.get(before);
  }
  return chains.filter(({ nodes }) => nodes.length > 0);
}

export interface Naming {
  readonly divisions: boolean;
  /** Otherwise only the marked objects and their descendants are kept. */
  readonly keepsAll: boolean;
}

/** By ascending id. Chains that the user has not named get the lowest ids that no marks have, as they appear. */
export function objectsOf(
  frames: readonly Node[][],
  marks: ClipMarks,
  { divisions, keepsAll }: Naming,
): Chain[] {
  const kept = new Set<Chain>();
  const chains = chainsOf(frames, marks, divisions).sort(
    ({ nodes: [a] }, { nodes: [b] }) => a.frame - b.frame || inReadingOrder(a.cell, b.cell),
  );
  for (const chain of chains) {
    const { id, nodes, parent } = chain;
    if (parent && (!kept.has(parent) || lastOf(parent) >= nodes[0].frame)) chain.parent = undefined;
    if (id || (!nodes.some(({ cell }) => cell.isRejected) && (keepsAll || chain.parent))) kept.add(chain);
  }
  const taken = new Set(marks.objects.map(({ id }) => id));
  let next = 0;
  for (const chain of kept) {
    if (chain.id) continue;
    while (taken.has(++next));
    if (next > LIMITS.objects)
      throw new InputError(
        `There are more than ${LIMITS.objects} tracks, which is the limit. Open fewer frames.`,
      );
    chain.id = next;
  }
  return [...kept].sort((a, b) => a.id - b.id);
}

function trackOf({ id, nodes, parent }: Chain): Track {
  const [first, last] = [nodes[0].frame, nodes.at(-1)!.frame];
  const path = new Array<number>(2 * (last - first + 1)).fill(NaN);
  for (const { frame, cell } of nodes)
    [path[2 * (frame - first)], path[2 * (frame - first) + 1]] = [cell.x, cell.y];
  const area = nodes.reduce((sum, { cell }) => sum + cell.mask.area, 0) / nodes.length;
  return { id, parent: parent?.id ?? 0, first, last, area, path };
}

/** `frames` are the first and the last that were looked at. */
export function lineageOf(
  chains: readonly Chain[],
  marks: ClipMarks,
  size: Size,
  frames: readonly number[],
): Lineage {
  const mothers = new Set(chains.map(({ parent }) => parent));
  const doubtful = chains.flatMap((chain): DoubtfulStep[] => {
    const { id, nodes, parent } = chain;
    const [first, last, said] = [nodes[0], nodes.at(-1)!, marksOfObject(marks, id)];
    const steps = nodes
      .filter(({ before, doubt }, i) => i > 0 && doubt >= DOUBTFUL && before === nodes[i - 1])
      .map(({ frame }): DoubtfulStep => ({ kind: 'link', id, frame }));
    if (said.parent === undefined && said.span?.first !== first.frame && first.frame > frames[0]) {
      if (!parent && !isCutOff(first.cell, size)) steps.push({ kind: 'start', id, frame: first.frame });
      if (parent && first.doubt >= DOUBTFUL) steps.push({ kind: 'division', id, frame: first.frame });
    }
    if (
      !mothers.has(chain) &&
      said.span?.last !== last.frame &&
      last.frame < frames[1] &&
      !isCutOff(last.cell, size)
    )
      steps.push({ kind: 'end', id, frame: last.frame });
    return steps;
  });
  return { tracks: chains.map(trackOf), doubtful };
}

/** Where each object first falls into two, which without divisions leaves one piece a stranger. */
export function splitsIn(chains: readonly Chain[]): { id: number; frame: number }[] {
  return chains
    .flatMap(({ id, nodes }) => {
      const mother = nodes.find(({ after }) => after.length === 2);
      return mother ? { id, frame: mother.after[0].frame } : [];
    })
    .sort((a, b) => a.frame - b.frame);
}
