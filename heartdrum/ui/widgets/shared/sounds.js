/** The sounds of every kit, numbered as in Python's `Sound`. Only the stethoscope has `second`. */
export const SOUND = { pulse: 0, stroke: 1, soft: 2, accent: 3, breath: 4, second: 5 };
