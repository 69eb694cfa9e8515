using System.Collections.Immutable;
using PetNMA.Simulation;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Storage.Format;

/// <summary>All that a run has changed of its shop.</summary>
/// <param name="Stops">By machine.</param>
internal sealed record ShopRecord(JobRecord[] Jobs, SpanRecord[][] Stops)
{
    /// <summary>By worker.</summary>
    public SpanRecord[][]? WorkerStops { get; init; }

    /// <summary>All of them, once a new order has brought one.</summary>
    public string[]? Families { get; init; }

    public static ShopRecord Of(ShopChanges shop) => new([.. shop.Jobs.Select(JobRecord.Of)], Spans(shop.Stops))
    {
        WorkerStops = shop.WorkerStops.IsEmpty ? null : Spans(shop.WorkerStops),
        Families = shop.Families?.ToArray(),
    };

    public ShopChanges ToEngine() =>
        new([.. Jobs.Select(job => job.ToEngine())], Intervals(Stops)) { WorkerStops = Intervals(WorkerStops ?? []), Families = Families?.ToImmutableArray() };

    private static SpanRecord[][] Spans(ImmutableArray<ImmutableArray<Interval>> lists) => [.. lists.Select(stops => stops.Select(SpanRecord.Of).ToArray())];

    private static ImmutableArray<ImmutableArray<Interval>> Intervals(SpanRecord[][] lists) =>
        [.. lists.Select(stops => stops.Select(stop => stop.ToEngine()).ToImmutableArray())];
}

/// <param name="Finished">By index: the steps that are not in its route.</param>
internal sealed record JobRecord(
    string Id, long Release, long? Due, double Weight, OperationRecord[] Route,
    int? Quantity = null, string? Part = null, string? Customer = null, Dictionary<int, OperationRecord>? Finished = null)
{
    public static JobRecord Of(Job job) => new(
        job.Id, job.Release.Ticks, job.Due?.Ticks, job.Weight, [.. job.Route.Select(OperationRecord.Of)], job.Quantity == 1 ? null : job.Quantity, job.Part,
        job.Customer, job.Finished.IsEmpty ? null : job.Finished.ToDictionary(step => step.Index, step => OperationRecord.Of(step.Operation)));

    public Job ToEngine() => new(Id, new(Release), Due is { } due ? new SimTime(due) : null, Weight, [.. Route.Select(operation => operation.ToEngine())])
    {
        Quantity = Quantity ?? 1,
        Part = Part,
        Customer = Customer,
        Finished = [.. Finished?.OrderBy(step => step.Key).Select(step => new FinishedStep(step.Key, step.Value.ToEngine())) ?? []],
    };
}

/// <param name="Tools">Each is two bare numbers: the tool, and how many.</param>
internal sealed record OperationRecord(
    AlternativeRecord[] Alternatives, int Family, int[]? After, string[]? Needs, long? Wait, string? Step = null, string? Name = null, long? Release = null,
    ModeRecord[]? Modes = null, int[][]? Tools = null, double? Size = null, int? PiecesDone = null, int? RunningOn = null)
{
    public static OperationRecord Of(Operation operation) => new(
        [.. operation.Alternatives.Select(choice => new AlternativeRecord(choice.Machine, choice.Duration.Ticks))],
        operation.Family,
        operation.After?.ToArray(),
        operation.Needs.IsEmpty ? null : [.. operation.Needs],
        operation.Wait == SimTime.Zero ? null : operation.Wait.Ticks,
        operation.Step,
        operation.Name,
        operation.Release == SimTime.Zero ? null : operation.Release.Ticks,
        operation.Modes.IsEmpty ? null : [.. operation.Modes.Select(ModeRecord.Of)],
        operation.Tools.IsEmpty ? null : [.. operation.Tools.Select(use => new[] { use.Tool, use.Count })],
        operation.Size == 1 ? null : operation.Size,
        operation.PiecesDone == 0 ? null : operation.PiecesDone,
        operation.RunningOn);

    public Operation ToEngine() => new([.. Alternatives.Select(choice => new Alternative(choice.Machine, new(choice.Duration)))])
    {
        Family = Family,
        After = After?.ToImmutableArray(),
        Needs = [.. Needs ?? []],
        Wait = new(Wait ?? 0),
        Step = Step,
        Name = Name,
        Release = new(Release ?? 0),
        Modes = [.. Modes?.Select(mode => mode.ToEngine()) ?? []],
        Tools = [.. Tools?.Select(use => new ToolUse(use[0], use[1])) ?? []],
        Size = Size ?? 1,
        PiecesDone = PiecesDone ?? 0,
        RunningOn = RunningOn,
    };
}

/// <param name="Workers">Each is two bare numbers: the worker, and their time.</param>
internal sealed record ModeRecord(long PerPiece, long[][] Workers, long? Setup = null)
{
    public static ModeRecord Of(Mode mode) =>
        new(mode.PerPiece.Ticks, [.. mode.Workers.Select(time => new[] { time.Worker, time.Duration.Ticks })], mode.Setup?.Ticks);

    public Mode ToEngine() => this is { PerPiece: 0, Setup: null, Workers: [] }
        ? Mode.Plain
        : new(new(PerPiece), Setup is { } own ? new SimTime(own) : null, [.. Workers.Select(time => new WorkerTime((int)time[0], new(time[1])))]);
}

internal sealed record AlternativeRecord(int Machine, long Duration);

internal sealed record SpanRecord(long Start, long End)
{
    public static SpanRecord Of(Interval span) => new(span.Start.Ticks, span.End.Ticks);

    public Interval ToEngine() => new(new(Start), new(End));
}
