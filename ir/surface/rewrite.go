package surface

// Rewrite applies rule, bottom up, to every node of type T in e. A node that the
// rule makes without a position takes that of the node it replaces.
func Rewrite[T Expr](e Expr, rule func(T) Expr) Expr {
	replace := replacer(rule)
	var visit func(slot *Expr)
	visit = func(slot *Expr) {
		(*slot).Children(visit)
		replace(slot)
	}
	visit(&e)
	return e
}

// Rewriter returns a Visitor that rewrites with rule, to use on many declarations.
func Rewriter[T Expr](rule func(T) Expr) *Visitor { return &Visitor{Expr: replacer(rule)} }

// RewriteDecl is Rewrite for all the expressions in d, conditions included.
func RewriteDecl[T Expr](d Decl, rule func(T) Expr) {
	Rewriter(rule).Decl(d)
}

func replacer[T Expr](rule func(T) Expr) func(*Expr) {
	return func(slot *Expr) {
		if old, ok := (*slot).(T); ok {
			if made := rule(old); made != *slot {
				if !made.At().Pos.IsValid() {
					*made.At() = *old.At()
				}
				*slot = made
			}
		}
	}
}

// Walk calls visit on e and, while that returns true, on the nodes below.
func Walk(e Expr, visit func(Expr) bool) {
	var step func(slot *Expr)
	step = func(slot *Expr) {
		if visit(*slot) {
			(*slot).Children(step)
		}
	}
	step(&e)
}
