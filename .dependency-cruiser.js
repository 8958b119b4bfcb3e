// ESLint sees one file at a time and keeps the layers. This sees the whole graph of imports, and forbids circles in it.

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [{ name: 'no-circle-of-imports', severity: 'error', from: {}, to: { circular: true } }],
  options: {
    includeOnly: '^(checker|shared|generator)/',
    // An import of a type counts too, since a reader has to follow it.
    tsPreCompilationDeps: true,
  },
};
