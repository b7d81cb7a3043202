// Varying one parameter.

export function connectVary() {}
