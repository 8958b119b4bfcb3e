declare const brand: unique symbol;

/** A number of one kind. Only a cast makes one. */
export type Branded<Kind extends string> = number & { readonly [brand]: Kind };

/** An index of one kind. A plain number, such as a loop's counter, passes for it, but a number of another kind does not. */
export type Index<Kind extends string> = number & { readonly [brand]?: Kind };
