/** A context and two machines in text, all of whose obligations hold. */
export const TANK = {
  'limits.eventb': `context limits
constants cap
axioms
  @cap_type cap ∈ ℕ
  @cap_value cap = 10
  theorem @room ∀k·k ∈ 0 ‥ cap ⇒ k < 11
end
`,
  'tank.eventb': `machine tank
sees limits
variables level
invariants
  @level_type level ∈ ℕ
  @cap level ≤ cap
events
  event INITIALISATION then @empty level ≔ 0 end
  event fill where @room level < cap then @more level ≔ level + 1 end
  event drain where @some level > 0 then @less level ≔ level − 1 end
end
`,
  'valve.eventb': `machine valve
refines tank
sees limits
variables level opened
invariants
  @opened_type opened ∈ BOOL
  @safe opened = TRUE ⇒ level < cap
events
  event INITIALISATION extends INITIALISATION then @shut opened ≔ FALSE end
  event open where @room level < cap then @opens opened ≔ TRUE end
  event fill refines fill where @is_open opened = TRUE then @more level ≔ level + 1 @shut opened ≔ FALSE end
  event drain extends drain end
end
`,
};

/** The files with one piece of text replaced. */
export function edited(files, path, from, to) {
  if (!files[path].includes(from)) throw new Error(`${path} does not hold ${from}`);
  return { ...files, [path]: files[path].replace(from, to) };
}

/** Here `tank/fill/cap/INV` is false. */
export const OVERFLOWING_TANK = edited(TANK, 'tank.eventb', '@room level < cap', '@room level ≤ cap');
