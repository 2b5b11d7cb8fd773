import { Product } from './product.js';
import { addToCart, total } from './cart.js';

addToCart(Product.from({ name: 'Tea', cents: 450 }));
console.log(total());
