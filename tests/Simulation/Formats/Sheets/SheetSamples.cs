using System.Text;
using ClosedXML.Excel;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

internal static class SheetSamples
{
    public const string Clean = "job,step,machine,duration,release,due,weight\nA,10,Säge 1,12.5,0,90,2\nA,10,Lathe,14,,,\nA,20,Mill,20,,,\n007,10,Mill,5,3,,\n";

    /// <summary>Each job as its id, release, due time and weight, and then its route.</summary>
    public const string CleanShop = "min | A 0 90 2: Lathe=14/Säge 1=12.5 > Mill=20 | 007 3  1: Mill=5";

    public static ShopReading Read(byte[] bytes, ReadOptions? options = null, string name = "r.csv") => ShopFiles.Read(new MemoryStream(bytes), name, options ?? new ReadOptions());

    public static ShopReading Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static string Refused(string text, ReadOptions? options = null) => Assert.Throws<RefusalException>(() => Read(text, options)).Message;

    public static string Describe(Shop shop) => string.Join(" | ", shop.Jobs
        .Select(job => Invariant($"{job.Id} {job.Release} {job.Due} {job.Weight}: {string.Join(" > ", job.Route.Select(operation => Describe(operation, shop)))}"))
        .Prepend(shop.TimeUnit.Symbol));

    /// <summary>Written by another library than ours.</summary>
    public static byte[] Workbook(Action<IXLWorksheet> change)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Plan");
        sheet.Cell("A1").InsertData(new object?[][]
        {
            ["job", "step", "machine", "duration", "release", "due", "weight"],
            ["A", 10, "Säge 1", 12.5, 0, 90, 2], ["A", 10, "Lathe", 14], ["A", 20, "Mill", 20], ["007", 10, "Mill", 5, 3],
        });
        change(sheet);
        using var content = new MemoryStream();
        book.SaveAs(content);
        return content.ToArray();
    }

    private static string Describe(Operation operation, Shop shop) =>
        string.Join('/', operation.Alternatives.Select(choice => $"{shop.Machines[choice.Machine].Id}={choice.Duration}").Order(StringComparer.Ordinal))
        + (operation.Family == Shop.NoFamily ? "" : $" [{shop.Rules.Families[operation.Family]}]");
}
