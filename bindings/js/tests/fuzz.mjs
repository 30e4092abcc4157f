// Fuzzes the built package against the command until the time is up: node fuzz.mjs [SECONDS] [FIRST SEED]

import { fuzz } from './support/fuzzing.mjs';

const [seconds = 60, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
let [seed, cases] = [firstSeed, 0];
do cases += fuzz(seed++);
while (performance.now() < 1000 * seconds);
console.log(`${cases} cases from the seeds ${firstSeed} to ${seed - 1} passed`);
