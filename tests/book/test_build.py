"""The longest step, which comes first so that other tests can run beside it."""


def test_the_notebooks_run_and_the_book_builds_without_a_warning(site):
    assert (site / "index.html").exists()
