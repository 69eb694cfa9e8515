namespace PetNMA.Simulation.Formats.Exports;

/// <summary>One bar: an entry, or all of a load.</summary>
internal sealed record GanttBlock(IReadOnlyList<Entry> Entries, int Lane = 0)
{
    public Entry First => Entries[0];
}

/// <summary>A machine's bars. A supplier's work lies in as many lanes as it needs not to overlap.</summary>
internal sealed record GanttRow(IReadOnlyList<GanttBlock> Blocks, int Lanes = 1)
{
    /// <param name="entries">By their starts.</param>
    public static GanttRow Of(Timesheet sheet, string machine, IEnumerable<Entry> entries) =>
        sheet.Suppliers.Contains(machine) ? InLanes(entries)
        : sheet.Ovens.Contains(machine) ? new([.. entries.GroupBy(entry => (entry.Kind, entry.Start, entry.End)).Select(load => new GanttBlock([.. load]))])
        : new([.. entries.Select(entry => new GanttBlock([entry]))]);

    private static GanttRow InLanes(IEnumerable<Entry> entries)
    {
        List<GanttBlock> blocks = [];
        List<double> ends = [];
        foreach (var entry in entries)
        {
            var lane = ends.FindIndex(end => end <= entry.Start);
            if (lane < 0)
            {
                lane = ends.Count;
                ends.Add(0);
            }

            ends[lane] = entry.End;
            blocks.Add(new([entry], lane));
        }

        return new(blocks, Math.Max(1, ends.Count));
    }
}
