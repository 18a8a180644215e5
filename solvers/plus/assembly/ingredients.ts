/** Bit i stands for entry i of the host's list of ingredients. */
export enum Ingredient {
  Inertia = 1,
  Decay = 2,
  Propagation = 4,
  Annealing = 8,
  Excursions = 16,
  Restarts = 32,
  Tabu = 64,
}

let switchedOff = 0;

export function switchOff(ingredients: i32): void {
  switchedOff = ingredients;
}

// @inline
export function uses(ingredient: Ingredient): bool {
  return (switchedOff & ingredient) === 0;
}
