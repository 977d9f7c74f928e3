import type { Spring, SpringProperties } from "./spring.ts";

export class Elastic implements Spring {
  readonly tangent: number;
  readonly unloadingStiffness: number;

  constructor({ stiffness }: SpringProperties) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
  }

  move(displacement: number): number {
    return this.tangent * displacement;
  }
}
