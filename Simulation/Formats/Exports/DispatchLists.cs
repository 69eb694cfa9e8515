using PetNMA.Simulation.Formats.Sheets;

namespace PetNMA.Simulation.Formats.Exports;

/// <summary>Each machine's work in order, as rows for a spreadsheet.</summary>
internal static class DispatchLists
{
    private const int MostMachineSheets = 200;

    public static byte[] Csv(Timesheet sheet) => SheetWriter.Csv(Rows(sheet, LabelColumns(sheet), sheet.ByMachine, sheet.Machines));

    /// <summary>A sheet with everything, then one to hang up at each machine, unless there are too many to leaf through.</summary>
    public static byte[] Xlsx(Timesheet sheet)
    {
        var (labels, byMachine) = (LabelColumns(sheet), sheet.ByMachine);
        var own = sheet.Machines.Count <= MostMachineSheets ? sheet.Machines : [];
        return PrintLayout.Apply(SheetWriter.Xlsx(
        [
            ("All machines", Rows(sheet, labels, byMachine, sheet.Machines)),
            .. own.Select(machine => (machine, Rows(sheet, labels, byMachine, [machine]))),
        ]));
    }

    /// <summary>Only those in which the shop has something to say.</summary>
    private static Column[] LabelColumns(Timesheet sheet)
    {
        Column[] all =
        [
            new("name", entry => sheet.LabelsOf(entry).StepAt(entry.Index)?.Name),
            new("part", entry => sheet.LabelsOf(entry).Part),
            new("quantity", entry => entry.Pieces ?? sheet.LabelsOf(entry).Quantity),
            new("customer", entry => sheet.LabelsOf(entry).Customer),
            new("workers", entry => entry.Crew),
        ];
        return Array.FindAll(all, column => sheet.Entries.Any(entry => column.Cell(entry) is not null));
    }

    private static IEnumerable<IReadOnlyList<object?>> Rows(Timesheet sheet, Column[] labels, ILookup<string, Entry> byMachine, IEnumerable<string> machines)
    {
        var (unit, zone) = (sheet.TimeUnit, sheet.Epoch?.Zone.Id);
        string[] clockHeadings = zone is null ? [] : [$"start ({zone})", $"end ({zone})", $"due ({zone})"];
        string[] expectedHeadings = sheet.ExpectedEnds.Count == 0 ? [] : [$"job expected ({zone ?? unit})"];
        yield return
        [
            "machine", "kind", "job", "step", .. labels.Select(column => column.Heading),
            .. clockHeadings, $"start ({unit})", $"end ({unit})", $"work ({unit})", $"due ({unit})", "state", .. expectedHeadings,
        ];
        foreach (var entry in machines.SelectMany(machine => byMachine[machine]))
        {
            double? due = entry.Kind == EntryKind.Operation && sheet.DueDates.TryGetValue(entry.Job!, out var known) ? known : null;
            object?[] clockTimes = zone is null ? [] : [Clock(entry.Start), Clock(entry.End), Clock(due)];
            double? end = entry.Kind == EntryKind.Operation && sheet.ExpectedEnds.TryGetValue(entry.Job!, out var median) ? median : null;
            object?[] expected = expectedHeadings.Length == 0 ? [] : [zone is null ? end : Clock(end)];
            var step = (object?)sheet.LabelsOf(entry).StepAt(entry.Index)?.Step ?? entry.Index + 1;
            yield return
            [
                entry.Machine, Word(entry.Kind), entry.Job, step, .. labels.Select(column => column.Cell(entry)),
                .. clockTimes, entry.Start, entry.End, entry.Work, due, Word(entry.State), .. expected,
            ];
        }

        DateTime? Clock(double? time) => time is null ? null : sheet.Epoch!.ClockAt(SimTime.FromUnits(time.Value))?.DateTime;
    }

    private static string? Word(Enum? value) => value?.ToString().ToLowerInvariant();

    private sealed record Column(string Heading, Func<Entry, object?> Cell);
}
