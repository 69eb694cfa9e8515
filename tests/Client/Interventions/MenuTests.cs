using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.ControlRoom;
using Radzen.Blazor;

namespace PetNMA.Client.Tests.Interventions;

public sealed class MenuTests : DashboardTest
{
    private readonly RunSnapshot run = Samples.Run("a b") with { Pins = [new() { Job = "A", Index = 1, Machine = "Mill" }, new() { Until = 30 }] };

    [Theory]
    [InlineData("Change", "New order", "Add the order")]
    [InlineData("Change", "Rush order", "Due at 51.5 min")]
    [InlineData("Change", "Runs long or ends now", "Lathe: A, step 1")]
    [InlineData("Change", "Break a machine", "Repair time of Lathe")]
    [InlineData("Change", "Maintenance window", "All machines")]
    [InlineData("Change", "Pin an operation", "step 2, on Mill")]
    [InlineData("Change", "Keep the plan for a while", "Keep the next")]
    [InlineData("Actions for A", "Due date or weight", "stays due at 40 min")]
    [InlineData("Actions for A", "Runs long or ends now", "Lathe: A, step 1")]
    [InlineData("Actions for A", "Pin an operation", "step 2, on Mill")]
    [InlineData("Actions for A", "Cancel the order", "Cancel A for good?")]
    [InlineData("Actions for B", "New order like this", "Its work takes 8 min")]
    public async Task Each_item_opens_its_dialog(string menu, string item, string says)
    {
        var dialogs = Render<RadzenDialog>();
        var page = await PageAsync(run);

        // The click lasts until the dialog closes.
        _ = page.FindAll($"[role=menu][aria-label='{menu}'] button").First(button => Text(button) == item).ClickAsync();

        await dialogs.WaitForAssertionAsync(() => Assert.Contains(says, Text(dialogs.Find("form")), StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_picked_job_has_its_menu_and_a_done_job_can_only_be_copied()
    {
        var page = await PageAsync(run);

        await page.FindAll(".job-name")[1].ClickAsync();

        Assert.Equal(["New order like this"], page.FindAll(".picked-job [role=menuitem]:not([disabled])").Select(Text));
    }

    [Fact]
    public async Task Each_pin_is_listed_and_a_double_click_releases_only_one()
    {
        var page = await PageAsync(run);
        Assert.Equal(["A, step 2 on Mill", "Plan kept until 30 min"], page.FindAll(".pins li").Select(Text));

        await page.FindAll(".pins button")[0].ClickAsync(new MouseEventArgs { Detail = 1 });
        await page.FindAll(".pins button")[1].ClickAsync(new MouseEventArgs { Detail = 2 });
        await page.FindAll(".pins button")[1].ClickAsync(new MouseEventArgs { Detail = 1 });

        Assert.Equal([new Intervention.Unpin("A", 1), new Intervention.Unpin()], Operator.Changes.Select(change => change.Request));
    }

    [Theory]
    [InlineData(false, RunState.Running)]
    [InlineData(true, RunState.Finished)]
    public async Task A_viewer_and_a_finished_run_have_only_the_exports(bool signedIn, RunState state)
    {
        Operator.SignedIn = signedIn;
        var page = await PageAsync(run with { State = state });
        await page.Find(".job-name").ClickAsync();

        Assert.Equal(["Export"], page.FindAll(".pop-menu > button:not([disabled])").Select(button => button.GetAttribute("aria-label")));
        Assert.Empty(page.FindAll(".pins, .picked-job"));
        Assert.Equal(
            "plan.csv plan.xlsx plan.svg history.csv history.xlsx history.svg export".Split(' ').Select(file => $"api/v1/runs/a%20b/{file}"),
            page.FindAll(".stage-links a[download]").Select(link => link.GetAttribute("href")));
    }

    private async Task<IRenderedComponent<ControlRoomPage>> PageAsync(RunSnapshot shown)
    {
        Viewer.Publish(shown);
        var page = Render<ControlRoomPage>(parameters => parameters.Add(room => room.RunId, shown.Id));
        await page.Find("#tab-3").ClickAsync();
        return page;
    }
}
