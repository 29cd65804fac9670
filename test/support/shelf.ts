/** A context whose theorems each call for a few steps of a different kind. */
export const SHELF = {
  'shelf.eventb': `context shelf
sets BOOK
constants kept lent size limit
axioms
  @kept_type kept ⊆ BOOK
  @lent_type lent ⊆ kept
  @size_type size ∈ BOOK → ℕ
  @limit_value limit = 40
  @fits ∀b·b ∈ kept ⇒ size(b) ≤ limit
  theorem @both (∃n·n > limit ∧ n < 50) ∧ lent ∩ kept ⊆ kept ∪ lent
  theorem @small ∀b·b ∈ lent ⇒ size(b) ≤ limit
end
`,
};
