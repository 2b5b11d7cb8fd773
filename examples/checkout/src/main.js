import { total } from './cart.js';

console.log(total([12, 30]));
