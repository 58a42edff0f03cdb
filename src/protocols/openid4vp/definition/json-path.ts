// The part of JSONPath that definitions use. It has no filter or script expressions, so a path never runs code.
import { isObject, ownMember, type Json } from '../../../base/json.ts';
import type { ClaimPath } from '../candidate.ts';
import type { Spend } from './budget.ts';

interface Step {
  /** Null selects every member or element. */
  key: string | number | null;
  descend: boolean;
}

export interface Found {
  path: ClaimPath;
  value: Json;
}

const stepPattern =
  /(\.\.?)(\*|[^.[\]()*\s]+)|(\.{0,2})\[\s*(?:(\*)|(\d{1,9})|'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\s*\]/y;

/** Undefined for a path outside the supported part. */
export function parsePath(path: string): Step[] | undefined {
  if (!path.startsWith('$')) return undefined;
  const steps: Step[] = [];
  for (stepPattern.lastIndex = 1; stepPattern.lastIndex < path.length;) {
    const found = stepPattern.exec(path);
    if (!found) return undefined;
    const [, dots, name, bracketDots, star, index, single, double] = found;
    const text = name ?? (single ?? double ?? '').replace(/\\(.)/g, '$1');
    const key = star || name === '*' ? null : index ? Number(index) : text;
    steps.push({ key, descend: (dots ?? bracketDots) === '..' });
  }
  return steps;
}

export const bracketed = (name: string) => `['${name.replace(/['\\]/g, '\\$&')}']`;

export const pathTo = (names: string[]) =>
  `$${names.map((name) => (/^[A-Za-z_]\w*$/.test(name) ? `.${name}` : bracketed(name))).join('')}`;

// Making a node costs about as much as this many steps of a pattern.
const stepsPerNode = 10;

function select({ path, value }: Found, key: Step['key'], spend: Spend): Found[] {
  let members: [string | number, Json | undefined][] = [];
  if (Array.isArray(value) && typeof key !== 'string') {
    spend(key === null ? value.length * stepsPerNode : 0);
    members = key === null ? [...value.entries()] : [[key, value[key]]];
  } else if (isObject(value)) {
    members = key === null ? Object.entries(value) : [[String(key), ownMember(value, String(key))]];
    spend(members.length * stepsPerNode);
  }
  return members.flatMap(([name, member]) => (member === undefined ? [] : [{ path: [...path, name], value: member }]));
}

const withDescendants = (node: Found, spend: Spend): Found[] => [
  node,
  ...select(node, null, spend).flatMap((child) => withDescendants(child, spend)),
];

export function findAll(steps: Step[], document: Json, spend: Spend): Found[] {
  let nodes: Found[] = [{ path: [], value: document }];
  for (const { key, descend } of steps) {
    if (descend) nodes = nodes.flatMap((node) => withDescendants(node, spend));
    spend(nodes.length);
    nodes = nodes.flatMap((node) => select(node, key, spend));
  }
  return nodes;
}
