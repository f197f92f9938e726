import { resolve } from 'node:path'
import { checksAsText } from '@shared/api/doctor'
import { dataFolderOption } from '../arguments'
import type { CliCommand } from '../main'
import { print, printJson } from '../output'

export default ((program) => {
  program
    .command('doctor')
    .description('check what Vitalbench needs of this computer, and say how to get what is missing')
    .addOption(dataFolderOption())
    .option('--json', 'print JSON')
    .action(async ({ dataDir, json }: { dataDir: string; json?: boolean }) => {
      const { runChecks } = await import('../../../features/doctor/run-checks')
      const { NobleCentral } = await import('../../../links/ble/noble/noble-central')
      const checks = await runChecks(resolve(dataDir), async () => (await NobleCentral.open(() => {})).close())
      const ok = checks.every(({ status }) => status !== 'failed')
      await (json ? printJson({ ok, checks }) : print(checksAsText(checks)))
      if (!ok) process.exitCode = 1
    })
}) satisfies CliCommand
