export const line = (label, amount) => `${label.padEnd(10)}${amount}`;
