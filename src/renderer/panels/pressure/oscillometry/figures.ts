/** What a measurement gives: its key, title and unit. */
export const FIGURES = [
  ['systolic', 'Systolic', 'mmHg'],
  ['diastolic', 'Diastolic', 'mmHg'],
  ['mean', 'Mean', 'mmHg'],
  ['heartRate', 'Pulse', '/min'],
] as const
