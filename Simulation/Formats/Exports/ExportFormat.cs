using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Exports;

/// <summary>A kind of file that a plan or a history can become. Its name is its extension.</summary>
internal sealed record ExportFormat(string Name, string ContentType, Func<Timesheet, byte[]> Write)
{
    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("csv", SheetWriter.CsvType, DispatchLists.Csv),
        new("xlsx", SheetWriter.XlsxType, DispatchLists.Xlsx),
        new("svg", "image/svg+xml", GanttSvg.Write),
    ];

    public static ExportFormat Named(string name, string place) =>
        All.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw InputErrors.Only(place, UserText.Unknown("extension", name, All.Select(format => format.Name)));
}
