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
    public static ShopRecord Of(ShopChanges shop) =>
        new([.. shop.Jobs.Select(JobRecord.Of)], [.. shop.Stops.Select(stops => stops.Select(SpanRecord.Of).ToArray())]);

    public ShopChanges ToEngine() =>
        new([.. Jobs.Select(job => job.ToEngine())], [.. Stops.Select(stops => stops.Select(stop => stop.ToEngine()).ToImmutableArray())]);
}

internal sealed record JobRecord(string Id, long Release, long? Due, double Weight, OperationRecord[] Route)
{
    public static JobRecord Of(Job job) => new(job.Id, job.Release.Ticks, job.Due?.Ticks, job.Weight, [.. job.Route.Select(OperationRecord.Of)]);

    public Job ToEngine() => new(Id, new(Release), Due is { } due ? new SimTime(due) : null, Weight, [.. Route.Select(operation => operation.ToEngine())]);
}

internal sealed record OperationRecord(AlternativeRecord[] Alternatives, int Family, int[]? After, string[]? Needs, long? Wait)
{
    public static OperationRecord Of(Operation operation) => new(
        [.. operation.Alternatives.Select(choice => new AlternativeRecord(choice.Machine, choice.Duration.Ticks))],
        operation.Family,
        operation.After?.ToArray(),
        operation.Needs.IsEmpty ? null : [.. operation.Needs],
        operation.Wait == SimTime.Zero ? null : operation.Wait.Ticks);

    public Operation ToEngine() => new([.. Alternatives.Select(choice => new Alternative(choice.Machine, new(choice.Duration)))])
    {
        Family = Family,
        After = After?.ToImmutableArray(),
        Needs = [.. Needs ?? []],
        Wait = new(Wait ?? 0),
    };
}

internal sealed record AlternativeRecord(int Machine, long Duration);

internal sealed record SpanRecord(long Start, long End)
{
    public static SpanRecord Of(Interval span) => new(span.Start.Ticks, span.End.Ticks);

    public Interval ToEngine() => new(new(Start), new(End));
}
