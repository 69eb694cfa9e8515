using Microsoft.AspNetCore.Components.Forms;
using PetNMA.Client.NewRun;
using PetNMA.Shared;
using PetNMA.Shared.Shops;

namespace PetNMA.Client.Tests.NewRun;

public sealed class ShopPickerTests : DashboardTest
{
    private static readonly ShopSummary Understood = new()
    {
        Name = "week",
        TimeUnit = "h",
        Machines = 2,
        Jobs = 9,
        JobsWithDueDate = 0,
        Operations = 18,
        MeanOperationTime = 2,
        SuggestedSpeed = 1,
        SuggestedMtbf = 1,
        Format = "csv",
        Columns = [new("Run time", "duration", "h"), new("Prio", null), new("Kg", null)],
        FirstJobs = [new() { Id = "<b>", Operations = [new() { Station = "Saw", Duration = 1234.5 }, new() { Machines = new Dictionary<string, double> { ["M"] = 1, ["N"] = 2 } }] }],
        Notes = ["time 0 is midnight; --start sets another"],
    };

    private ShopSource? picked;

    public ShopPickerTests() => Operator.Reader = _ => Task.FromResult(Understood);

    [Fact]
    public void A_built_in_shop_needs_no_preview()
    {
        var picker = Picker();

        Assert.Empty(picker.FindAll(".shop-part, .read-options"));
        Assert.Equal(["api/v1/shops/template.xlsx", "api/v1/shops/template.csv"], picker.FindAll("a[download]").Select(link => link.GetAttribute("href")));
    }

    [Fact]
    public void An_upload_shows_its_format_columns_first_jobs_and_notes()
    {
        var picker = Upload(Picker(), "week.csv");

        Assert.Equal("Detected: csv", Text(picker.WaitForElement("[data-option=format] option")));
        Assert.Equal(["duration", "ignore", "ignore"], picker.FindAll(".column-map select").Select(select => select.GetAttribute("value")));
        Assert.Equal("duration (h)", Text(picker.Find(".column-map option[value=duration]")));
        Assert.Equal(["<b>", "0", "none", "1", "Saw (1234.5) → M (1) or N (2)"], picker.FindAll(".first-jobs tbody tr > *").Select(Text));
        Assert.Equal("time 0 is midnight; “Start” sets another", Text(picker.Find(".shop-notes li")));
    }

    [Fact]
    public void A_question_marks_its_field_and_the_answer_reads_the_same_upload_again()
    {
        Operator.Columns = [new("Due", null)];
        Operator.Reader = shop => shop.Options?.DateOrder is null ? throw new RefusalException(["line 2: say which with --date-order"]) : Task.FromResult(Understood);
        var picker = Upload(Picker(), "week.csv");

        Assert.Equal("line 2: say which with “Date order”", Text(picker.WaitForElement("[role=alert]")));
        Assert.Equal("date-order", Assert.Single(picker.FindAll("[data-asked]")).GetAttribute("data-option"));
        Assert.Equal("Due", Text(picker.Find(".column-map span")));
        Assert.Null(picked);

        picker.Find("[data-asked] select").Change("dmy");

        picker.WaitForAssertion(() => Assert.Empty(picker.FindAll("[role=alert]")));
        Assert.Equal("dmy", picked!.Options!.DateOrder);
        Assert.Equal("week.csv"u8.ToArray(), picked.Content);
    }

    [Fact]
    public void A_field_goes_to_the_column_that_was_mapped_last()
    {
        var picker = Upload(Picker(), "week.csv");

        picker.WaitForElements(".column-map select")[2].Change("weight");
        picker.FindAll(".column-map select")[1].Change("weight");

        picker.WaitForAssertion(() => Assert.Equal(new Dictionary<string, string> { ["Kg"] = "ignore", ["Prio"] = "weight" }, picked!.Options!.Columns!));
    }

    [Fact]
    public void A_mended_file_keeps_what_was_said_about_it_and_another_file_does_not()
    {
        Operator.Columns = Understood.Columns;
        var picker = Upload(Picker(), "week.csv");
        picker.WaitForElements(".column-map select")[1].Change("weight");
        picker.FindAll(".column-map select")[2].Change("job");
        picker.Find("[data-option=time-zone] input").Change("Asia/Tokyo");

        Operator.Columns = [.. Understood.Columns.Take(2)];
        Upload(picker, "week (1).csv").WaitForAssertion(() => Assert.Equal(("week (1).csv", "Asia/Tokyo"), (picked?.Name, picked?.Options?.TimeZone)));
        Assert.Equal(new Dictionary<string, string> { ["Prio"] = "weight" }, picked!.Options!.Columns!);

        Operator.Columns = [];
        Upload(picker, "cell.json").WaitForAssertion(() => Assert.Equal(("cell.json", null), (picked?.Name, picked?.Options)));
    }

    [Fact]
    public void A_sheet_with_dates_starts_now_in_the_browsers_zone_and_shows_dates_and_machines()
    {
        Time.SetUtcNow(new DateTimeOffset(2026, 3, 2, 5, 0, 30, TimeSpan.Zero));
        JSInterop.SetupModule("./js/live/instants.js").Setup<string?>("browserZone").SetResult("Europe/Berlin");
        Operator.Reader = shop => Task.FromResult(Understood with
        {
            Start = DateTimeOffset.Parse($"{shop.Options?.Start ?? "2026-03-09T00:00"}+01:00", System.Globalization.CultureInfo.InvariantCulture),
            TimeZone = "Europe/Berlin",
            FirstJobs = [Understood.FirstJobs[0] with { Due = 176 }],
            OperationsByMachine = new Dictionary<string, int> { ["Saw"] = 17, ["Sav"] = 1 },
        });

        var picker = Upload(Picker(), "week.csv");

        picker.WaitForAssertion(() => Assert.Equal(("2026-03-02T06:00", "Europe/Berlin"), (picked?.Options?.Start, picked?.Options?.TimeZone)));
        Assert.Equal("Mon 9 Mar 2026 14:00", Text(picker.FindAll(".first-jobs td")[1]));
        Assert.Equal(["Sav 1 operation", "Saw 17 operations"], picker.FindAll(".shop-machines li").Select(Text));

        picker.Find("[data-option=time-zone] input").Change("Europe/London");
        picker.WaitForAssertion(() => Assert.Equal("2026-03-02T05:00", picked?.Options?.Start));

        picker.Find("[data-option=start] input").Change("2026-03-03T06:00");
        picker.WaitForAssertion(() =>
            Assert.Equal("It starts on Tue 3 Mar 2026 06:00, Europe/Berlin time, which lies ahead.", Text(picker.Find("[data-start]"))));
    }

    [Fact]
    public void A_pair_comes_together_or_one_after_the_other()
    {
        var picker = Upload(Picker(), "a.job", "a.mch");
        picker.WaitForAssertion(() => Assert.Equal(("a.job", "a.mch"), (picked?.Name, picked?.Companion?.Name)));

        Upload(picker, "b.job").WaitForAssertion(() => Assert.Equal(("b.job", null), (picked?.Name, picked?.Companion?.Name)));
        Upload(picker, "b.mch").WaitForAssertion(() => Assert.Equal(("b.mch", "b.job"), (picked?.Name, picked?.Companion?.Name)));
    }

    private static IRenderedComponent<ShopPicker> Upload(IRenderedComponent<ShopPicker> picker, params string[] names)
    {
        picker.FindComponent<InputFile>().UploadFiles([.. names.Select(name => InputFileContent.CreateFromText(name, name))]);
        return picker;
    }

    private IRenderedComponent<ShopPicker> Picker() => Render<ShopPicker>(parameters => parameters.Add(picker => picker.Picked, choice => picked = choice?.Source));
}
