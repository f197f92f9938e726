import type { CliCommand } from '../main'

// Each file of analyses/ adds its kinds as subcommands.
const kinds = Object.values(import.meta.glob<CliCommand>('../analyses/*.ts', { eager: true, import: 'default' }))

export default ((program) => {
  const analyze = program.command('analyze').description('measure a file')
  for (const addKinds of kinds) addKinds(analyze)
}) satisfies CliCommand
