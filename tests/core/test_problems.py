from trialsap.core.problems import suggest


def test_a_word_of_a_longer_name_suggests_that_name():
    assert suggest("d9", ["Appendix D9a", "Appendix D9"]) == " Did you mean 'Appendix D9'?"
