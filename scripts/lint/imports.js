// ESLint rules for the layout in docs/architecture.md. Both follow every relative import, types and `import()` too.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

const source = resolve(import.meta.dirname, '../../src');
const pathOf = (file) => relative(source, file).split(sep).join('/');
const folderOf = (file) => pathOf(file).split('/')[0];

/** Calls `check` with each relative import's node and the file that it names. */
function onImports(context, check) {
  const visit = (node) => {
    const name = node.source?.value;
    if (typeof name === 'string' && name.startsWith('.')) check(node, resolve(dirname(context.filename), name));
  };
  return {
    ImportDeclaration: visit,
    ImportExpression: visit,
    ExportNamedDeclaration: visit,
    ExportAllDeclaration: visit,
  };
}

const directions = {
  meta: { schema: [{ type: 'array', items: { type: 'string' } }] },
  create(context) {
    const [order] = context.options;
    const own = folderOf(context.filename);
    if (own === 'renderer') {
      return onImports(context, (node, target) => {
        const isApiType = pathOf(target) === 'server/console-api.ts' && (node.importKind ?? node.exportKind) === 'type';
        if (folderOf(target) === own || isApiType) return;
        context.report({ node, message: "The renderer imports only the console API's types." });
      });
    }
    return onImports(context, (node, target) => {
      const other = folderOf(target);
      if (order.slice(0, order.indexOf(own) + 1).includes(other)) return;
      context.report({ node, message: `${own}/ may not import ${other}/: see docs/architecture.md.` });
    });
  },
};

const knownImports = new Map();

function importsOf(file) {
  if (!knownImports.has(file)) {
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const names = [...text.matchAll(/(?:from |import\(?\s*)'(\.[^']+\.tsx?)'/g)];
    knownImports.set(
      file,
      names.map(([, name]) => resolve(dirname(file), name)),
    );
  }
  return knownImports.get(file);
}

/** The shortest chain of imports between two files, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const noCircle = {
  create: (context) =>
    onImports(context, (node, target) => {
      // The directions already rule out a circle through two folders.
      const chain = folderOf(target) === folderOf(context.filename) && chainBetween(target, context.filename);
      if (chain) context.report({ node, message: `This import closes a circle: ${chain.map(pathOf).join(' → ')}.` });
    }),
};

export default { rules: { directions, 'no-circle': noCircle } };
