import { Product } from './product.js';
import { addToCart, total } from './cart.js';
import { receipt } from './receipt/index.js';

addToCart(Product.from({ name: 'Tea', cents: 450 }));
console.log(receipt(total()));
