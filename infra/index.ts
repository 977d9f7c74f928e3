export { Quakesweep, type QuakesweepProps } from "./quakesweep.ts";
