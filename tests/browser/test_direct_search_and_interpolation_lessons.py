from playwright.sync_api import expect


def test_the_mads_explorer_follows_its_first_frame(open_notebook):
    explorer = open_notebook("notebooks/05_direct_search.ipynb").run_all().explorer("onl.mads")
    explorer.drag("Δ", -25)
    expect(explorer.caption).not_to_contain_text("With a frame of 1,")


def test_moving_a_sample_point_changes_lambda(open_notebook):
    explorer = (
        open_notebook("notebooks/06_interpolation.ipynb").run_all().explorer("onl.poisedness")
    )
    expect(explorer.caption).to_contain_text("Λ = 1.4582")
    explorer.drag("y₅ across", -80)
    explorer.settle()
    expect(explorer.caption).not_to_contain_text("Λ = 1.4582")
    with explorer.changing():
        explorer.click(0.2, 0.2)
