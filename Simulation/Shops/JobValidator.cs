using System.Collections.Immutable;
using PetNMA.Shared.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks jobs one by one: those of a shop's file, and an order that joins a running shop.</summary>
/// <param name="familyOf">Numbers the family that is named at a place.</param>
/// <param name="jobIds">The jobs that an operation may need: each id as its job spells it, by its canonical form.</param>
internal sealed class JobValidator(
    ShopCheck check, ImmutableArray<Machine> machines, ImmutableArray<Tool> tools, Func<string?, ShopPlace, int> familyOf, Dictionary<string, string> jobIds)
{
    private readonly HashSet<string> ids = [];

    public ModeValidator Modes { get; } = new(check, machines);

    /// <summary>Its route is empty if all of it is finished.</summary>
    public Job Build(JobDocument job, int position)
    {
        var place = new ShopPlace(Job: position);
        check.Report(
            place with { Field = "id" },
            InputValues.CheckId(job.Id) ?? (ids.Add(UserText.Canonical(job.Id)) ? null : $"the job id {UserText.Quote(job.Id)} is repeated"));
        var release = check.Time(place with { Field = "release" }, job.Release);
        SimTime? due = job.Due is { } given ? SimTime.FromUnits(given) : null;
        check.Report(place with { Field = "due" }, InputValues.CheckDue(job.Due ?? 0));
        check.Report(place with { Field = "weight" }, InputValues.CheckAmount(job.Weight, ShopLimits.Weight));
        check.RequireRange(place with { Field = "quantity" }, job.Quantity, 1, ShopLimits.Quantity);
        check.Report(place with { Field = "operations" }, job.Operations.Count == 0 ? "the route is empty; a job needs at least one operation" : null);
        var steps = job.Operations.Select((_, index) => BuildOperation(job, index, place with { Operation = index })).ToList();
        return new Job(job.Id, release, due, job.Weight, [.. steps.Where((_, index) => job.Operations[index].Finished != true)])
        {
            Quantity = job.Quantity ?? 1,
            Part = check.Label(place with { Field = "part" }, job.Part),
            Customer = check.Label(place with { Field = "customer" }, job.Customer),
            Finished = [.. steps.Index().Where(step => job.Operations[step.Index].Finished == true).Select(step => new FinishedStep(step.Index, step.Item))],
        };
    }

    /// <param name="withSetups">The machines, now that they have their setup times.</param>
    public void ReportMissingFamilies(Job job, int position, ImmutableArray<Machine> withSetups, Func<int, string, (ShopPlace, string)> words)
    {
        foreach (var (at, step) in job.Route.Index().Where(step => step.Item.Family == Shop.NoFamily))
        {
            if (step.Alternatives.Where(choice => step.ModeOn(choice.Machine).Setup is null).Select(choice => withSetups[choice.Machine])
                .FirstOrDefault(machine => machine.Setups is not null) is { } setUp)
            {
                var (place, cause) = words(job.IndexAt(at), UserText.Quote(setUp.Id));
                check.Report(place with { Job = position, Operation = job.IndexAt(at) }, cause);
            }
        }
    }

    private Operation BuildOperation(JobDocument job, int index, ShopPlace place)
    {
        var (given, quantity) = (job.Operations[index], Math.Clamp(job.Quantity ?? 1, 1, ShopLimits.Quantity));
        check.RequireRange(place with { Field = "piecesDone" }, given.PiecesDone, 0, quantity);
        var done = Math.Clamp(given.PiecesDone ?? 0, 0, quantity);
        var operation = Modes.Build(given, quantity - done, place) with
        {
            Wait = check.Time(place with { Field = "wait" }, given.Wait ?? 0),
            Family = familyOf(given.Family ?? job.Family, place with { Operation = given.Family is null ? null : index, Field = "family" }),
            Step = check.Label(place with { Field = "step" }, given.Step),
            Name = check.Label(place with { Field = "name" }, given.Name),
            After = given.After is null ? null : After(given.After, index, place with { Field = "after" }),
            Needs = given.Needs is null ? [] : Needs(given.Needs, place with { Field = "needs" }),
            Release = check.Time(place with { Field = "release" }, given.Release ?? 0),
            Tools = given.Tools is null ? [] : Tools(given.Tools, place with { Field = "tools" }),
            Size = given.Size is { } size ? check.Size(place with { Field = "size" }, size) : 1,
            PiecesDone = done,
            RunningOn = given.RunningOn is { } id ? check.Find(place with { Field = "runningOn" }, "machine", id, check.Machines) : null,
        };
        foreach (var choice in operation.Alternatives)
        {
            if (machines[choice.Machine] is { Batch: > 0 } oven && !oven.Takes(operation.Size))
            {
                check.Report(place with { Field = "size" },
                    Invariant($"a size of {operation.Size} is above the load of {UserText.Quote(oven.Id)}, which is {oven.Batch}"));
            }
        }

        CheckProgress(job, index, operation, place);
        return operation;
    }

    private void CheckProgress(JobDocument job, int index, Operation operation, ShopPlace place)
    {
        var given = job.Operations[index];
        if (given.Finished != true && operation.RunningOn is null)
        {
            return;
        }

        var open = (operation.After ?? [index - 1]).Where(earlier => earlier >= 0 && job.Operations[earlier].Finished != true).ToList();
        check.Report(
            place with { Field = given.RunningOn is null ? "finished" : "runningOn" },
            given is { Finished: true, RunningOn: not null } ? "is given for an operation that is finished"
            : open.Count > 0 ? Invariant($"the operation at index {open[0]} comes before this one, and is not finished")
            : operation.RunningOn is not { } machine ? null
            : !operation.Alternatives.IsEmpty && operation.PositionOf(machine) < 0 ? $"{UserText.Quote(given.RunningOn)} cannot do this operation"
            : job.Release > 0 || given.Release > 0 ? "is given for an operation that is released only after the start"
            : null);
    }

    private ImmutableArray<int> After(IReadOnlyList<int> indices, int own, ShopPlace list)
    {
        var earlier = new SortedSet<int>();
        foreach (var (item, index) in indices.Index())
        {
            check.Report(
                list with { Item = item },
                index < 0 || index >= own ? Invariant($"{index} is not the index of an earlier operation; they count from 0, and this one is {own}")
                : !earlier.Add(index) ? Invariant($"{index} is repeated")
                : null);
        }

        return [.. earlier];
    }

    private ImmutableArray<string> Needs(IReadOnlyList<string> names, ShopPlace list)
    {
        var needed = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (item, name) in names.Index())
        {
            check.Report(
                list with { Item = item },
                !jobIds.TryGetValue(UserText.Canonical(name), out var id) ? UserText.Unknown("job", name, jobIds.Values)
                : !needed.Add(id) ? $"the job {UserText.Quote(name)} is repeated"
                : null);
        }

        return [.. needed];
    }

    private ImmutableArray<ToolUse> Tools(IReadOnlyDictionary<string, int> counts, ShopPlace list)
    {
        var uses = new SortedDictionary<int, int>();
        foreach (var (id, count) in counts)
        {
            if (check.Find(list with { Key = id }, "tool", id, check.Tools) is { } tool)
            {
                check.Report(
                    list with { Key = id },
                    !uses.TryAdd(tool, count) ? $"the tool {UserText.Quote(id)} is repeated"
                    : count < 1 ? Invariant($"{count} is not 1 or more")
                    : count > tools[tool].Count ? Invariant($"takes {count} of {UserText.Quote(id)}, but the shop has {tools[tool].Count}")
                    : null);
            }
        }

        return [.. uses.Select(use => new ToolUse(use.Key, use.Value))];
    }
}
