using PetNMA.Client.NewRun;
using PetNMA.Client.Studies;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;

namespace PetNMA.Client.Tests.Studies;

public sealed class StudyDraftTests : DashboardTest
{
    [Theory]
    [InlineData(SweepSetting.Mtbf, "At random", "At random")]
    [InlineData(SweepSetting.Faults, "As in the paper", "As in the paper")]
    [InlineData(SweepSetting.G1, "By own data, At random, As in the paper", "By own data")]
    [InlineData(SweepSetting.Stability, "By own data, At random, As in the paper, Never", "Never")]
    public async Task A_sweep_leaves_only_the_failures_that_go_with_it(SweepSetting swept, string offered, string chosen)
    {
        var draft = new StudyDraft(Viewer.Choices);
        draft.FitTo(await Operator.PreviewAsync(new ShopSource("worn")));
        draft.Run.Failures = FailureChoice.None;

        draft.Sweep(swept);

        Assert.Equal(offered, string.Join(", ", draft.FailureChoices.Select(each => each.Text)));
        Assert.Equal(chosen, draft.FailureChoices.Single(each => each.Choice == draft.Run.Failures).Text);
    }

    [Fact]
    public void Arrivals_variation_and_a_steadiness_are_sent_only_when_chosen_and_a_sweep_of_the_load_brings_arrivals()
    {
        var draft = new StudyDraft(Viewer.Choices);
        Assert.Equal((null, null), (draft.Settings.Arrivals, draft.Settings.Variation));

        draft.Rivals.Add("memetic:calm");
        draft.SetsVariation = true;
        draft.Sweep(SweepSetting.Load);

        Assert.Equal(["right-shift", "memetic", "memetic:calm"], draft.Settings.Policies);
        Assert.Equal((50, 0.3), (draft.Settings.Arrivals!.Orders, draft.Settings.Variation));
    }

    [Fact]
    public async Task A_shop_with_its_own_data_that_is_picked_later_does_not_undo_that()
    {
        var draft = new StudyDraft(Viewer.Choices);
        draft.Sweep(SweepSetting.Mtbf);

        draft.FitTo(await Operator.PreviewAsync(new ShopSource("worn")));

        Assert.Equal((FailureChoice.Mtbf, false), (draft.Run.Failures, draft.Settings.Failures.FromShop));
    }
}
