import cyclolab as cl


def test_an_expert_gets_paris_objects(gp):
    K = cl.NumberField("Q(i)").extension("sqrt(5)")
    a, P = K("1 + i*sqrt(5)"), K.factor(3)[0][0]
    assert gp.nfeltnorm(K, a) == 36
    assert gp.idealnorm(K, P * P) == 81
    assert gp.nfeltval(K, a, P) == P.valuation(a)
