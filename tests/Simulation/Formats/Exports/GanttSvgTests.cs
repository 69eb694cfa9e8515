using System.Xml.Linq;
using PetNMA.Simulation.Formats.Exports;

namespace PetNMA.Simulation.Tests.Formats.Exports;

public sealed class GanttSvgTests
{
    [Fact]
    public void Orders_that_begin_alike_keep_their_numbers_on_short_bars()
    {
        var plan = new Timesheet("Cell", "min", null, ["Saw"], [Work("WO-2026-004821", 0, 6), Work("WO-2026-004822", 6, 12), Work("Frame", 12, 100)]);

        var texts = XDocument.Load(new MemoryStream(GanttSvg.Write(plan))).Descendants().Where(element => element.Name.LocalName == "text");

        Assert.Equal(["WO-2…004821", "WO-2…004822"], texts.Select(text => text.Value).Where(text => text.Contains('…', StringComparison.Ordinal)));

        static Entry Work(string job, double start, double end) => new(EntryKind.Operation, "Saw", job, 0, start, end, end - start);
    }
}
