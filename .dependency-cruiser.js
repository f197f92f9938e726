// The floors of docs/architecture.md, highest first. A folder imports only from those after it, types included.
const FLOORS = {
  main: ['hosts', 'features', 'workbench', 'formats', 'recording', 'devices', 'links', 'system'],
  shared: ['api', 'reports', 'analysis', 'protocols', 'model', 'util'],
  renderer: ['shell', 'panels', 'plot', 'components', 'state', 'host', 'styles'],
}

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

const upward = Object.entries(FLOORS).flatMap(([runtime, floors]) => [
  ...floors
    .slice(1)
    .map((floor, above) =>
      forbid(
        'upward-import',
        { path: `^src/${runtime}/${floor}/` },
        { path: `^src/${runtime}/(${floors.slice(0, above + 1).join('|')})/` },
      ),
    ),
  forbid('folder-on-no-floor', {}, { path: `^src/${runtime}/(?!(${floors.join('|')})/)[^/]+/` }),
])

export default {
  forbidden: [
    ...upward,
    forbid('other-runtime', { path: '^src/([^/]+)/' }, { path: '^src/', pathNot: '^src/($1|shared)/' }),
    // Circles of folders are found by scripts/check-imports.js.
    forbid('circle', {}, { circular: true }),
  ],
  options: {
    includeOnly: '^src/',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.main.json' },
  },
}
