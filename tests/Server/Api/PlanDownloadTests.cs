using System.IO.Compression;
using System.Net;
using System.Xml.Linq;
using PetNMA.Server.Tests.Cli;

namespace PetNMA.Server.Tests.Api;

public sealed class PlanDownloadTests
{
    private const string ByDueDate = """, "algorithm": "edd" """;

    // Minute 50 is 03:20 and not 02:20, because the clocks have jumped.
    private static readonly string[] Plan =
    [
        "machine,kind,job,step,start (Europe/Berlin),end (Europe/Berlin),due (Europe/Berlin),start (min),end (min),work (min),due (min),state",
        "Saw,operation,A,1,2026-03-29 01:30:00,2026-03-29 03:20:00,2026-03-29 03:15:00,0,50,40,45,running",
        "Saw,setup,B,1,2026-03-29 03:20:00,2026-03-29 03:25:00,,50,55,5,,planned",
        "Saw,operation,B,1,2026-03-29 03:25:00,2026-03-29 03:35:00,,55,65,10,,planned",
        "'=Mill <1>,operation,B,2,2026-03-29 03:38:00,2026-03-29 03:43:00,,68,73,5,,planned",
    ];

    [Fact]
    public async Task The_plan_lists_each_machines_work_in_clock_times_across_a_change_of_the_clocks()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(RealShop.Json, ByDueDate);

        Assert.Equal(Plan, Lines(await host.Http.GetStringAsync($"/api/v1/runs/{id}/plan.csv")));
    }

    [Fact]
    public async Task The_history_holds_only_what_has_happened()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(RealShop.Json, ByDueDate);
        await host.CallAsync("POST", $"runs/{id}/step");
        var early = await HistoryAsync();
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 2}""");
        await host.FinishAsync(id);

        // The fault at 10 loses A's first piece. It starts again when the stop ends at 20, so all else is 10 later.
        Assert.Equal(["operation A 0-10"], early);
        Assert.Equal(["lost A 0-10", "repair  10-12", "operation A 20-60", "setup B 60-65", "operation B 65-75", "transport B 75-78", "operation B 78-83"], await HistoryAsync());

        async Task<string[]> HistoryAsync() =>
            [.. Lines(await host.Http.GetStringAsync($"/api/v1/runs/{id}/history.csv")).Skip(1).Select(line => line.Split(',')).Select(row => $"{row[1]} {row[2]} {row[7]}-{row[8]}")];
    }

    [Fact]
    public async Task The_workbook_has_a_sheet_for_each_machine_and_the_Gantt_keeps_names_as_text()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(RealShop.Json, ByDueDate);

        using var book = new ZipArchive(new MemoryStream(await host.Http.GetByteArrayAsync($"/api/v1/runs/{id}/plan.xlsx")));
        var sheets = XDocument.Load(book.GetEntry("xl/workbook.xml")!.Open()).Descendants().Where(element => element.Name.LocalName == "sheet");
        var gantt = XDocument.Parse(await host.Http.GetStringAsync($"/api/v1/runs/{id}/plan.svg")).Descendants().ToLookup(element => (string?)element.Attribute("class"));

        Assert.Equal(["All machines", "Saw", "=Mill <1>"], sheets.Select(sheet => (string?)sheet.Attribute("name")));
        Assert.Equal(["Saw", "=Mill <1>"], gantt["name"].Select(name => name.Value));

        // A in two pieces, B's two operations, and the legend's swatch.
        Assert.Equal(5, gantt["operation"].Count());
        Assert.Equal(["01:30", "01:45", "03:00", "03:15", "03:30"], gantt["tick"].Select(tick => tick.Value[^5..]));
        Assert.Equal(HttpStatusCode.BadRequest, (await host.SendAsync("GET", $"runs/{id}/plan.pdf")).StatusCode);
    }

    [Fact]
    public async Task The_command_line_writes_the_same_plan_and_never_over_its_input()
    {
        using var shell = new Shell();
        var (shop, sheet) = (shell.Write("cell.json", RealShop.Json), shell.Write("cell.csv", "job,machine,duration\nA,M,5"));
        var plan = Path.ChangeExtension(shop, "plan.csv");

        var solved = await Shell.Run("solve", shop, "--algorithm", "edd", "--out", plan);

        Assert.Contains("Sun 2026-03-29 03:43", solved.Output, StringComparison.Ordinal);
        Assert.Equal(Plan.Select(line => line[..line.LastIndexOf(',')]), Lines(File.ReadAllText(plan)).Select(line => line[..line.LastIndexOf(',')]));
        (await Shell.Run("solve", sheet, "--out", sheet)).AssertRefused("would overwrite the input");
        (await Shell.Run("solve", shop, shop, "--out", plan)).AssertRefused("name one input");
        (await Shell.Run("simulate", shop, "--out", "plan.pdf")).AssertRefused("choose from csv, xlsx, svg");
    }

    private static string[] Lines(string csv) => csv.TrimStart('\uFEFF').Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
}
