; Can x + 1 be below x, at 1,024 bits?
(set-logic QF_BV)
(declare-const x (_ BitVec 1024))
(assert (bvult (bvadd x (_ bv1 1024)) x))
(check-sat)
(get-value ((= x (bvnot (_ bv0 1024)))))
